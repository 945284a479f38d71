"""SKOS in its four syntaxes: from statements to facts and records, and back."""
