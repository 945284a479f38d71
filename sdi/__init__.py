"""Selective dissemination of information: profiles, matching and notices."""
