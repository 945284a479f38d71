"""The method itself, on plain records. Free of Django, and of any one vocabulary or language."""
