"""Tables of documents, one a row: CSV and its kin, and workbooks."""
