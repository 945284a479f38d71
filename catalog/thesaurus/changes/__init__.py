"""Renames, moves, merges, splits and retires terms: make a `Plan`, preview it, apply it."""
