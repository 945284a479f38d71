"""The whole library in one portable file, and back again: see docs/backup.md."""
