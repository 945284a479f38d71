"""Laying an index out on pages, and rendering them as a PDF."""
