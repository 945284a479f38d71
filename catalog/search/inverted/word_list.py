"""The list of the library's own words, for truncation and spelling.

It also has the words of restricted and deleted documents. Nothing from it may be shown until it
has been found in a document that the reader may see.
"""

import json
from collections.abc import Collection, Mapping

from django.db import connection
from django.db.models import QuerySet

from catalog.search.models import IndexedWord
from catalog.search.stemming import DEFAULT_LANGUAGE

WordsByLanguage = Mapping[str, Collection[str]]

_LONGEST_WORD = 200
_LAST_CHARACTER = "\U0010ffff"


def add(words_by_language: WordsByLanguage) -> None:
    if connection.vendor == "postgresql":
        source = "json_array_elements_text(CAST(%s AS json))"
    else:
        source = "json_each(%s)"
    # Most words are there already, and an insertion that is refused costs more than a look.
    table = IndexedWord._meta.db_table
    statement = f"""
        INSERT INTO {table} (word, language) SELECT value, %s FROM {source} AS listed
        WHERE NOT EXISTS (SELECT 1 FROM {table} WHERE word = value AND language = %s)
    """
    with connection.cursor() as cursor:
        for language, words in words_by_language.items():
            cursor.execute(statement, [language, json.dumps(_list_storable(words)), language])


def count_missing(words_by_language: WordsByLanguage) -> int:
    count = 0
    for language, words in words_by_language.items():
        storable = _list_storable(words)
        count += len(storable)
        count -= IndexedWord.objects.filter(language=language, word__among=storable).count()
    return count


def get_languages() -> list[str]:
    """Return the languages in which documents have been stemmed, the default one first."""
    with connection.cursor() as cursor:  # In plain SQL, because it is asked for each word sought.
        cursor.execute(f"SELECT language FROM {IndexedWord._meta.db_table} WHERE word = ''")
        languages = {language for (language,) in cursor.fetchall()}
    return [DEFAULT_LANGUAGE, *sorted(languages - {DEFAULT_LANGUAGE})]


def find_by_beginning(beginning: str) -> QuerySet[IndexedWord]:
    return IndexedWord.objects.filter(word__gte=beginning, word__lt=beginning + _LAST_CHARACTER)


def _list_storable(words: Collection[str]) -> list[str]:
    return ["", *sorted(word for word in words if len(word) <= _LONGEST_WORD)]
