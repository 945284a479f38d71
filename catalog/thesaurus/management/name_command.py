"""What the chemical commands share. They work in an empty library, and before `migrate`."""

from typing import Any

from django.db import connection

from catalog.commands import LibraryCommand
from catalog.thesaurus import word_lists
from catalog.thesaurus.models import WordList


class NameCommand(LibraryCommand):
    def lists(self, family: str) -> Any:
        if WordList._meta.db_table in connection.introspection.table_names():
            return word_lists.load_word_lists(family)
        return word_lists.FAMILIES[family].extend({})
