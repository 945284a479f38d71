"""Completes a term as it is typed."""
