"""The fields that a library defines for itself. Their values are in `Document.fields`."""
