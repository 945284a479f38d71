"""Completing a term as it is typed."""
