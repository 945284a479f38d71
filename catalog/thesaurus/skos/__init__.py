"""Stores the statements of SKOS files, and exports them as the vocabulary now stands."""
