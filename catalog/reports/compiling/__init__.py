"""What several indexes share in compiling their rows and lines."""
