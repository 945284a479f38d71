"""Vocabularies, terms and their relations."""
