"""Matches between terms and the concepts of other vocabularies."""
