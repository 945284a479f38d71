"""The library: its vocabularies, documents, searches and printed indexes."""
