"""Reads the text of attached files, and what they say of themselves. Start at `extraction`."""
