"""The library: its vocabularies, documents, searches and printed indexes."""

from catalog import renamed

renamed.install()
