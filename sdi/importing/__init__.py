"""Importing profiles from JSON Lines and from card decks."""
