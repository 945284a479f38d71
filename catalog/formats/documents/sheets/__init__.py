"""Reads and writes tables with a document in each row: delimited text and workbooks."""
