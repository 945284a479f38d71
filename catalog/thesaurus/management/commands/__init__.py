"""The commands for vocabularies and for chemical names."""
