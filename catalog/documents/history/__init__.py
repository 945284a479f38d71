"""The history of documents, and its undo."""
