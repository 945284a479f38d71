"""Commands that train, measure and print suggestions."""
