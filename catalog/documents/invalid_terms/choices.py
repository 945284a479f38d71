"""Gives documents the meanings that a person chose for ambiguous words, such as a split term."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from catalog import words
from catalog.accounts.models import User
from catalog.documents.editing.indexing import load_lines, set_indexing
from catalog.documents.history.revisions import record_revision
from catalog.documents.models import Revision
from catalog.thesaurus.models import Vocabulary


def choose_meanings(
    typed: str, vocabulary: Vocabulary, chosen: Mapping[int, Collection[int]], actor: User
) -> Revision | None:
    """Assign each document its chosen terms, in the links and roles in which the words wait."""
    waiting = (None, vocabulary.pk, words.match_key(typed))
    with record_revision(chosen, actor, f"Chose what “{typed}” means") as result:
        lines = defaultdict(list)
        for document_id, line in load_lines(chosen):
            if (line.term_id, line.vocabulary_id, words.match_key(line.typed)) == waiting:
                for term_id in chosen[document_id]:
                    lines[document_id].append(replace(line, term_id=term_id, proposed_by=None))
            else:
                lines[document_id].append(line)
        set_indexing(lines)
    return result.revision
