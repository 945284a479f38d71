"""Terms in the language that a person has chosen, and their translation."""
