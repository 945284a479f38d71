"""The pages for profiles and notices."""
