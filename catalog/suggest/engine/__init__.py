"""The suggestion method, on plain records. Free of Django, and of any vocabulary or language."""
