"""One module for each index."""
