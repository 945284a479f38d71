"""The base of the chemical commands, which work in an empty library, and before `migrate`."""

from typing import Any

from django.db import connection

from catalog.commands import LibraryCommand
from catalog.thesaurus import word_lists
from catalog.thesaurus.models import WordList


class NameCommand(LibraryCommand):
    def lists(self, family: str) -> Any:
        """Return the family's word lists, with the curators' additions if the library has any."""
        if WordList._meta.db_table in connection.introspection.table_names():
            return word_lists.load_word_lists(family)
        return word_lists.FAMILIES[family].extend({})
