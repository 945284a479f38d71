"""Posts the invalid terms that have since been added to the thesaurus."""

from collections import defaultdict
from typing import Any

from django.db import transaction

from catalog.documents.editing.indexing import IndexingLine, load_lines, make_lines, set_indexing
from catalog.documents.models import Document
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, look_up_many


def on_terms_learnt(vocabulary: Vocabulary, **_: Any) -> None:
    post_valid_terms(vocabulary)


@transaction.atomic
def post_valid_terms(only: Vocabulary | None = None) -> int:
    """Assign the invalid terms that now validate, and return how many documents gained one."""
    vocabularies = [only] if only else list(Vocabulary.objects.all())
    lines = make_validated_lines(vocabularies)
    set_indexing(lines)
    return len(lines)


def make_validated_lines(vocabularies: list[Vocabulary]) -> dict[int, list[IndexingLine]]:
    """Return the new lines of each document that has invalid terms which now validate."""
    valid_results: dict[tuple[int | None, str], LookupResult] = {}
    document_ids: set[int] = set()
    for vocabulary in vocabularies:
        waiting = vocabulary.invalid_terms.exclude(document__status=Document.Status.HELD)
        spellings = waiting.order_by().values_list("typed", flat=True).distinct()
        valid_spellings = []
        for typed, result in look_up_many(spellings, vocabulary).items():
            if result.is_valid:
                valid_spellings.append(typed)
                valid_results[vocabulary.pk, typed] = result
        now_valid = waiting.filter(typed__among=valid_spellings)
        document_ids.update(now_valid.values_list("document", flat=True))

    lines: defaultdict[int, list[IndexingLine]] = defaultdict(list)
    for pk, line in load_lines(document_ids):
        valid_result = valid_results.get((line.vocabulary_id, line.typed))
        if valid_result and line.term_id is None:
            vocabulary_id = valid_result.terms[0].vocabulary_id
            lines[pk] += make_lines(valid_result, vocabulary_id, line.link, line.role, line.major)
        else:
            lines[pk].append(line)
    return lines
