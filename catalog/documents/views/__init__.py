"""The pages for records, indexing and review."""
