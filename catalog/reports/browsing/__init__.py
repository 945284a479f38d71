"""Reading a printed index on screen."""
