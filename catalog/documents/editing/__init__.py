"""Writes to documents and their indexing."""
