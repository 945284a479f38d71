"""Writing a vocabulary to a file."""
