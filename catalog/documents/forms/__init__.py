"""The indexing form."""
