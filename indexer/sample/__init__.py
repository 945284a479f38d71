"""The sample library: a small thesaurus, invented reports and two profiles."""
