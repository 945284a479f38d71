"""People, groups and who may open which page."""
