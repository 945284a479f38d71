"""The JSON API, with one module of operations for each subject."""
