"""Filing keys, name keywords, formulas and polymer fragments. Free of Django."""
