"""Writes to the thesaurus: terms, relations, presets and word lists."""
