"""Taking notices to people: the private feed and the e-mail digest."""
