"""Delivering notices: the private feed and the e-mail digest."""
