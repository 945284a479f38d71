"""Keeping the statements of SKOS files, and giving them back as the vocabulary now stands."""
