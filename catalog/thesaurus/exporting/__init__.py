"""Exports a vocabulary as a file."""
