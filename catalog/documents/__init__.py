"""Records and their indexing."""
