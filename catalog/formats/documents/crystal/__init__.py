"""Crystallographic information files, and their markup."""
