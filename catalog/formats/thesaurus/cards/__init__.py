"""Horvath’s 80-column thesaurus cards (J. Chem. Doc. 7, 124, 1967)."""
