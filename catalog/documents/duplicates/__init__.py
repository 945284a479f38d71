"""Duplicate documents: the rule that finds them, doubtful pairs, and merging."""
