"""Thesaurus file formats, read into plain records and written from them."""
