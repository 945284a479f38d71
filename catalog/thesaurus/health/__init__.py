"""Faults in a vocabulary, and the mends that are safe to make."""
