"""The thesaurus app's commands, and what they share."""
