"""Saved searches, which may also be alerts."""
