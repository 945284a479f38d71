"""Helpers for `settings.py`, which read and check the environment."""
