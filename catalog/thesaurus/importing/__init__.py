"""Imports a thesaurus file into a vocabulary."""
