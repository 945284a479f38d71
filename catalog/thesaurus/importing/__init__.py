"""Bringing a thesaurus file into a vocabulary."""
