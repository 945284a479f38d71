"""Backs the whole library up to one portable file, and restores it: see docs/backup.md."""
