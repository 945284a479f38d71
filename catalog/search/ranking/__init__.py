"""Puts documents in order: by relevance to a search, or by likeness to other documents."""
