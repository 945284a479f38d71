"""Term codes, hierarchical notation and short codes."""
