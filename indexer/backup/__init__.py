"""Backs the whole library up to one portable file, and restores it."""
