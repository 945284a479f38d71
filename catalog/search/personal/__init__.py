"""What one person keeps: a search history and a list of documents."""
