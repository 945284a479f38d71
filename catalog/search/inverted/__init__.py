"""The inverted file: each heading's documents, updated in the same transaction as they are."""
