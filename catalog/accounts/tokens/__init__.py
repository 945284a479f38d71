"""API tokens, with which a program acts as a person."""
