"""Thesauri in spreadsheets: one module for each shape that a sheet may have."""
