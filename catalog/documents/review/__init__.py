"""The vocabulary committee's queue of proposed and invalid terms."""
