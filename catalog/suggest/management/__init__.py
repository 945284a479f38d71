"""Management commands of the suggestions."""
