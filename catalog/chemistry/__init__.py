"""Chemical names, with no Django in sight."""
