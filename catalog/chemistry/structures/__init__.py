"""Chemical structures. Most of this needs RDKit, which is optional and imported on first use."""
