"""Search: the query language, the inverted file and the result pages."""
