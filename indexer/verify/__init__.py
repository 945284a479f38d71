"""Checking and rebuilding of derived data, for the `verify` command."""
