"""Weighted profiles: their terms, saving them, trying them and improving them."""
