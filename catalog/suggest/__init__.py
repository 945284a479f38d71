"""Term suggestions, from labels and from the library's own indexing."""
