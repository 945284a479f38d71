"""Background jobs that report their progress, and periodic work."""
