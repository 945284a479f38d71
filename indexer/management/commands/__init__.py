"""Commands that serve, back up, restore and verify a library."""
