"""The labels and codes that fit typed words.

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
_SHORTEST_INSIDE = 4


class Match(NamedTuple):
    term_id: int
    label: str  # Of the term or the entry term, or else the code.
    entry_kind: str | None = None


def fetch_rows(statement: str, parameters: Sequence[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return list(cursor.fetchall())


def make_placeholders(values: Collection[Any]) -> str:
    return ", ".join(["%s"] * len(values)) or "NULL"


def load_vocabularies() -> dict[int, Vocabulary]:
    """With nothing loaded but their slugs."""
    found = fetch_rows("SELECT id, slug FROM thesaurus_vocabulary", [])
    return {row[0]: Vocabulary.from_db(connection.alias, ("id", "slug"), row) for row in found}


def load_terms(keys: Collection[int]) -> dict[int, Term]:
    columns = ("id", "label", "vocabulary_id", "qualifier")  # In the model's order.
    found = fetch_rows(
        f"SELECT {', '.join(columns)} FROM thesaurus_term WHERE id IN ({make_placeholders(keys)})",
        [*keys],
    )
    return {row[0]: Term.from_db(connection.alias, columns, row) for row in found}


def find_matching_labels(
    typed: str, vocabulary: Vocabulary | None, most: int
) -> Iterator[list[Match]]:
    """In rounds, each less likely to be meant than the last, so that a caller can stop early."""
    begun = split_words(typed)
    yield _labels([FIRST_WORD], "".join(begun), [], vocabulary, most)
    # The longest word is likely to be the rarest.
    longest, *others = sorted(dict.fromkeys(begun[:MAX_WORDS]), key=len, reverse=True)
    places = [FIRST_WORD, LATER_WORD] if len(begun) > 1 else [LATER_WORD]
    yield _labels(places, longest, others, vocabulary, most)


def find_labels_containing(typed: str, vocabulary: Vocabulary | None, most: int) -> list[Match]:
    """Preferred labels with the letters inside a word: "benzene" in "Chlorobenzene"."""
    if len(key := words.match_key(typed)) < _SHORTEST_INSIDE:
        return []
    found = fetch_rows(
        """SELECT id, label FROM thesaurus_term
        WHERE id IN (SELECT id FROM thesaurus_term WHERE match_key LIKE %s ESCAPE '\\')
            AND NOT retired AND COALESCE(%s, vocabulary_id) = vocabulary_id
        ORDER BY LENGTH(match_key), id LIMIT %s""",
        [f"%{connection.ops.prep_for_like_query(key)}%", vocabulary and vocabulary.pk, most],
    )
    return [Match(*row) for row in found]


def find_matching_codes(typed: str, vocabulary: Vocabulary | None, most: int) -> list[Match]:
    """Whole codes; and notations that begin so, once a digit shows that no word is meant."""
    capitals, respelt = typed.upper(), expand_notation(typed)
    tests, values = ["short_code = %s", "notation IN (%s, %s)"], [capitals, typed, capitals]
    if any(character.isdigit() for character in typed):
        for start in dict.fromkeys((typed, capitals, respelt)):
            test = "notation BETWEEN %s AND %s"
            if start not in (typed, capitals):
                test += """ AND vocabulary_id IN
                    (SELECT id FROM thesaurus_vocabulary WHERE hierarchical_notation)"""
            tests.append(test)
            values += [start, f"{start}\U0010ffff"]
    found = fetch_rows(
        f"""SELECT id, short_code, notation FROM thesaurus_term
        WHERE ({" OR ".join(tests)})
            AND NOT retired AND COALESCE(%s, vocabulary_id) = vocabulary_id
        ORDER BY short_code <> %s, LENGTH(notation), filing_key, id LIMIT %s""",
        [*values, vocabulary and vocabulary.pk, capitals, most],
    )
    matches = (Match(pk, code if code == capitals else notation) for pk, code, notation in found)
    return sorted(matches, key=lambda each: (each.label != capitals, words.filing_key(each.label)))


def _labels(
    places: list[int], word: str, others: list[str], vocabulary: Vocabulary | None, most: int
) -> list[Match]:
    """The shortest labels with a word that begins so, and with words that begin as the others."""
    key = make_word_key(word)
    found = fetch_rows(
        f"""SELECT term.id, COALESCE(entry.label, term.label), entry.kind
        FROM (
            SELECT term_id, entry_id FROM thesaurus_labelword
            WHERE place IN ({make_placeholders(places)}) AND key BETWEEN %s AND %s
                AND COALESCE(%s, vocabulary_key) = vocabulary_key
                {"AND words LIKE %s " * len(others)}
            ORDER BY size, COALESCE(entry_id, 0), term_id LIMIT %s
        ) AS found
        JOIN thesaurus_term AS term ON term.id = found.term_id
        LEFT JOIN thesaurus_entryterm AS entry ON entry.id = found.entry_id""",
        [
            *places,
            key,
            key + b"\xff",
            vocabulary and vocabulary.pk,
            *(f"% {other}%" for other in others),
            most,
        ],
    )
    return [Match(*row) for row in found]
