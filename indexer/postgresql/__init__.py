"""Django's PostgreSQL backend, made to follow the rules that the code relies on in SQLite."""
