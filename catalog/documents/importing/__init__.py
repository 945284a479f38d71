"""Imports documents: plan without writing, write under a held batch, then release it."""
