"""The query language and the result pages."""
