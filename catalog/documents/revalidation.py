"""Posting the invalid terms that the thesaurus has since learnt."""

from collections import defaultdict
from typing import Any

from django.db import transaction

from catalog.documents.indexing import Line, lines_from, set_indexing
from catalog.documents.models import Document, InvalidTerm
from catalog.documents.stored_lines import stored_lines
from catalog.thesaurus.lookup import Reading, look_up_many
from catalog.thesaurus.models import Vocabulary


def on_terms_learnt(vocabulary: Vocabulary, **_: Any) -> None:
    post_valid_terms(vocabulary)


@transaction.atomic
def post_valid_terms(only: Vocabulary | None = None) -> int:
    """Returns how many documents gained a term."""
    waiting = InvalidTerm.objects.exclude(document__status=Document.Status.HELD)
    readings: dict[tuple[int | None, str], Reading] = {}
    document_ids: set[int] = set()
    for vocabulary in [only] if only else Vocabulary.objects.all():
        own = waiting.filter(vocabulary=vocabulary)
        found = look_up_many(own.order_by().values_list("typed", flat=True).distinct(), vocabulary)
        valid = [typed for typed, reading in found.items() if reading.is_valid]
        readings |= {(vocabulary.pk, typed): found[typed] for typed in valid}
        document_ids.update(own.filter(typed__among=valid).values_list("document", flat=True))

    lines: defaultdict[int, list[Line]] = defaultdict(list)
    for pk, line in stored_lines(document_ids):
        reading = readings.get((line.vocabulary_id, line.typed))
        if reading and line.term_id is None:
            home = reading.terms[0].vocabulary_id
            lines[pk] += lines_from(reading, home, line.link, line.role, line.major)
        else:
            lines[pk].append(line)
    set_indexing(lines)
    return len(lines)
