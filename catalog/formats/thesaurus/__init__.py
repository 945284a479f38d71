"""Thesaurus files, one module a format, read into plain records."""
