"""The files that are attached to documents, and their text."""
