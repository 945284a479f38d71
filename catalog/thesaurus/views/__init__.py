"""The pages of the thesaurus."""
