"""Entries in proportional type: their text, its measures, its lines and its columns. No Django."""
