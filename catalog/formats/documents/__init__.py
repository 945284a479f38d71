"""Files of documents: one module for each format, all read into the same plain record."""
