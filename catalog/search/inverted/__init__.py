"""The inverted file: for each heading, its documents. It changes in step with the truth."""
