"""The formats in which reference managers, databases and library systems exchange records."""
