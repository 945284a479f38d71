"""Scoring documents against weighted profiles, and explaining the scores."""
