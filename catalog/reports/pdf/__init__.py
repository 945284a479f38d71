"""Entries to pages, and pages to PDF or text."""
