"""Finds the labels and codes that fit typed words.

These run at every keystroke, and the ORM takes longer to compose them than the database takes to
answer. So they are written out, in SQL that SQLite and PostgreSQL share.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from django.db import connection

from catalog import words
from catalog.thesaurus.autocomplete.index import FIRST_WORD, LATER_WORD, make_word_key, split_words
from catalog.thesaurus.codes.notation_scheme import expand_notation
from catalog.thesaurus.models import Term, Vocabulary

MAX_WORDS = 8
_MIN_SUBSTRING_LENGTH = 4


class Match(NamedTuple):
    term_id: int
    label: str  # The label of the term or of the entry term, or else the code.
    entry_kind: str | None = None


def fetch_rows(statement: str, parameters: Sequence[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return list(cursor.fetchall())


def make_placeholders(values: Collection[Any]) -> str:
    """Return the contents of an SQL `IN (…)` for this many values."""
    if not values:
        return "NULL"
    return ", ".join(["%s"] * len(values))


def load_vocabularies() -> dict[int, Vocabulary]:
    """Return all vocabularies by id, with nothing loaded but their slugs."""
    rows = fetch_rows("SELECT id, slug FROM thesaurus_vocabulary", [])
    return {row[0]: Vocabulary.from_db(connection.alias, ("id", "slug"), row) for row in rows}


def load_terms(keys: Collection[int]) -> dict[int, Term]:
    """Return the terms with these ids, with nothing loaded but the fields that name them."""
    columns = ("id", "label", "vocabulary_id", "qualifier")  # In the model's order.
    rows = fetch_rows(
        f"SELECT {', '.join(columns)} FROM thesaurus_term WHERE id IN ({make_placeholders(keys)})",
        list(keys),
    )
    return {row[0]: Term.from_db(connection.alias, columns, row) for row in rows}


def find_matching_labels(
    typed: str, vocabulary: Vocabulary | None, most: int
) -> Iterator[list[Match]]:
    """Yield the labels that begin as typed, then those whose words do. A caller may stop early."""
    typed_words = split_words(typed)
    yield _find_labels([FIRST_WORD], "".join(typed_words), [], vocabulary, most)

    # The longest word is likely to be the rarest.
    distinct_words = dict.fromkeys(typed_words[:MAX_WORDS])
    longest_word, *other_words = sorted(distinct_words, key=len, reverse=True)
    places = [FIRST_WORD, LATER_WORD] if len(typed_words) > 1 else [LATER_WORD]
    yield _find_labels(places, longest_word, other_words, vocabulary, most)


def find_labels_containing(typed: str, vocabulary: Vocabulary | None, most: int) -> list[Match]:
    """Return the preferred labels with the letters inside a word: "benzene" in "Chlorobenzene"."""
    match_key = words.match_key(typed)
    if len(match_key) < _MIN_SUBSTRING_LENGTH:
        return []
    pattern = f"%{connection.ops.prep_for_like_query(match_key)}%"
    rows = fetch_rows(
        """SELECT id, label FROM thesaurus_term
        WHERE id IN (SELECT id FROM thesaurus_term WHERE match_key LIKE %s ESCAPE '\\')
            AND NOT retired AND COALESCE(%s, vocabulary_id) = vocabulary_id
        ORDER BY LENGTH(match_key), id LIMIT %s""",
        [pattern, _get_id(vocabulary), most],
    )
    return [Match(*row) for row in rows]


def find_matching_codes(typed: str, vocabulary: Vocabulary | None, most: int) -> list[Match]:
    """Return the whole codes that match, and the notations that begin as typed.

    Beginnings count only once a digit shows that no word is meant.
    """
    capitals = typed.upper()
    conditions = ["short_code = %s", "notation IN (%s, %s)"]
    parameters = [capitals, typed, capitals]
    if any(character.isdigit() for character in typed):
        for prefix in dict.fromkeys((typed, capitals, expand_notation(typed))):
            condition = "notation BETWEEN %s AND %s"
            if prefix not in (typed, capitals):
                condition += """ AND vocabulary_id IN
                    (SELECT id FROM thesaurus_vocabulary WHERE hierarchical_notation)"""
            conditions.append(condition)
            parameters += [prefix, f"{prefix}\U0010ffff"]
    rows = fetch_rows(
        f"""SELECT id, short_code, notation FROM thesaurus_term
        WHERE ({" OR ".join(conditions)})
            AND NOT retired AND COALESCE(%s, vocabulary_id) = vocabulary_id
        ORDER BY short_code <> %s, LENGTH(notation), filing_key, id LIMIT %s""",
        [*parameters, _get_id(vocabulary), capitals, most],
    )

    matches = []
    for term_id, short_code, notation in rows:
        code = short_code if short_code == capitals else notation
        matches.append(Match(term_id, code))
    matches.sort(key=lambda match: (match.label != capitals, words.filing_key(match.label)))
    return matches


def _find_labels(
    places: list[int], word: str, other_words: list[str], vocabulary: Vocabulary | None, limit: int
) -> list[Match]:
    """Return the shortest labels that have words beginning with `word` and with each other word."""
    word_key = make_word_key(word)
    patterns = [f"% {other_word}%" for other_word in other_words]
    rows = fetch_rows(
        f"""SELECT term.id, COALESCE(entry.label, term.label), entry.kind
        FROM (
            SELECT term_id, entry_id FROM thesaurus_labelword
            WHERE place IN ({make_placeholders(places)}) AND key BETWEEN %s AND %s
                AND COALESCE(%s, vocabulary_key) = vocabulary_key
                {"AND words LIKE %s " * len(patterns)}
            ORDER BY size, COALESCE(entry_id, 0), term_id LIMIT %s
        ) AS found
        JOIN thesaurus_term AS term ON term.id = found.term_id
        LEFT JOIN thesaurus_entryterm AS entry ON entry.id = found.entry_id""",
        [*places, word_key, word_key + b"\xff", _get_id(vocabulary), *patterns, limit],
    )
    return [Match(*row) for row in rows]


def _get_id(vocabulary: Vocabulary | None) -> int | None:
    return vocabulary.pk if vocabulary else None
