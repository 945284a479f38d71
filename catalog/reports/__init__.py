"""Printed indexes."""
