"""Reads and writes files of documents. Every format is read into the same plain record."""
