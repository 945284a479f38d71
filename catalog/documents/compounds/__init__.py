"""The compounds that a document reports: their names, keywords, formulas and classes."""
