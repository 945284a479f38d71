"""Finds the faults in a vocabulary, and fixes those that are safe to fix."""
