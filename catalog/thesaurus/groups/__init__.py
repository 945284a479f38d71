"""SKOS collections and guide terms."""
