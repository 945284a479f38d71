"""Adding the entry terms and notes that a file gives its terms."""

from collections.abc import Mapping, Sequence

from catalog.formats.thesaurus.records import Concept
from catalog.thesaurus.importing.rows import insert_all
from catalog.thesaurus.importing.summary import Summary
from catalog.thesaurus.models import EntryTerm, Note, Term


def store_entries(concepts: Sequence[Concept], terms: Mapping[str, Term], summary: Summary) -> None:
    term_ids = [terms[concept.key].pk for concept in concepts if concept.entries]
    stored = EntryTerm.objects.filter(term__among=term_ids).order_by()
    known = set(stored.values_list("term", "kind", "language", "label"))
    new = []
    for concept in concepts:
        for given in concept.entries:
            term = terms[concept.key]
            entry = EntryTerm(
                term=term, kind=given.kind, language=given.language, label=given.label
            )
            entry.derive_keys()
            if (identity := (term.pk, entry.kind, entry.language, entry.label)) not in known:
                known.add(identity)
                new.append(entry)
    insert_all(EntryTerm, new)
    summary.entry_terms = len(new)


def store_notes(concepts: Sequence[Concept], terms: Mapping[str, Term], summary: Summary) -> None:
    given = dict.fromkeys(
        (terms[concept.key].pk, note.kind, note.language, note.text)
        for concept in concepts
        for note in concept.notes
    )
    stored = Note.objects.filter(term__among={term_id for term_id, *_ in given})
    known = set(stored.values_list("term", "kind", "language", "text"))
    new = [
        Note(term_id=term_id, kind=kind, language=language, text=text)
        for term_id, kind, language, text in given
        if (term_id, kind, language, text) not in known
    ]
    insert_all(Note, new)
    summary.notes = len(new)
