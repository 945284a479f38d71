"""The query language: parsing, resolving terms, evaluating and explaining."""
