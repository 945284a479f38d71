"""Translates what readers type, or paste from PubMed and Ovid, into the query language."""
