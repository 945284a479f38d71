"""Words that are not in the thesaurus: their list, and the decisions on them."""
