"""Reads of the thesaurus: look-up, the hierarchy, clusters and usage."""
