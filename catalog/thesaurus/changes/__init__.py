"""Renaming, moving, merging, splitting and retiring terms.

Each module's function works out a `Plan` and writes nothing. `preview` shows a plan, and
`carry_out` stores and records it.
"""
