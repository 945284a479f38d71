"""Bulletins of new accessions, made and mailed each month."""
