"""What the printed thesaurus says under a heading, with the tags of Horvath 1967."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from catalog.reports.compiling.term_index import Division
from catalog.thesaurus.models import EntryTerm, Note, Term
from catalog.thesaurus.queries.clusters import ClusterLine, UseCode, load_clusters

SEE = "SEE"
AND = "+"
OR = "or"
_TAGS = {
    UseCode.SEEN_FROM: UseCode.SEEN_FROM.tag,
    UseCode.POST_ON: UseCode.POST_ON.tag,
    UseCode.GENERIC_TO: UseCode.GENERIC_TO.tag,
    UseCode.RELATED: UseCode.RELATED.tag,
    UseCode.SEE_ALSO: "SEE ALSO",
    UseCode.INDEX_ALSO: "INDEX ALSO",
}
_NOTE_TAGS: dict[str, str] = {Note.Kind.SCOPE: "SN", Note.Kind.DEFINITION: "DF"}


class TaggedLine(NamedTuple):
    tag: str
    text: str


class ThesaurusHeading(NamedTuple):
    filing_key: bytes
    label: str
    letter: str
    term_code: str
    term: int | None = None  # None for a SEE reference.
    lines: Sequence[TaggedLine] = ()


def read_term_headings(terms: QuerySet[Term]) -> Iterator[ThesaurusHeading]:
    """Yield the terms' headings without their clusters, which `add_clusters` adds in batches."""
    for term in terms.iterator():
        lines = []
        if term.notation:
            lines.append(TaggedLine("CODE", term.notation))
        if term.short_code:
            lines.append(TaggedLine("ABBR", term.short_code))
        filing_key = bytes(term.filing_key)
        yield ThesaurusHeading(
            filing_key, term.printed_label, term.initial, term.printed_code, term.pk, tuple(lines)
        )


def add_clusters(
    headings: Sequence[ThesaurusHeading], has_notes: bool
) -> Iterator[ThesaurusHeading]:
    """Yield the headings, with the notes and relations of each term added to its lines."""
    term_ids = [heading.term for heading in headings if heading.term]
    clusters = load_clusters(term_ids, printed=True)
    notes = _read_notes(term_ids if has_notes else [])
    for heading in headings:
        if heading.term:
            lines = [*heading.lines, *notes[heading.term]]
            for use, tag in _TAGS.items():
                texts = map(_format_cluster_line, clusters[heading.term].get(use, ()))
                for text in dict.fromkeys(texts):
                    lines.append(TaggedLine(tag, text))
            heading = heading._replace(lines=lines)
        yield heading


def find_see_references(
    terms: QuerySet[Term], kinds: Iterable[str]
) -> defaultdict[Division, list[ThesaurusHeading]]:
    """Return the references that lead to any of the terms, by the section of the first such."""
    term_ids = set(terms.values_list("pk", flat=True))
    entries = EntryTerm.objects.filter(
        kind__in=kinds,
        term__retired=False,
        term__vocabulary__in=terms.order_by().values("vocabulary"),
    )
    match_keys = entries.filter(term__among=term_ids).values_list("match_key", flat=True)
    entries = entries.filter(match_key__among=set(match_keys))
    targets = Term.objects.filter(pk__in=entries.values("term")).in_bulk()

    references = defaultdict(list)
    for entry in entries.order_by("term__filing_key", "pk").iterator():
        # Case tells synonyms apart (CO, Co), but not the parts of one reference.
        spelling = entry.match_key if entry.kind == EntryTerm.Kind.PART else entry.label
        filing_key = bytes(entry.filing_key)
        heading = ThesaurusHeading(filing_key, entry.label, entry.initial, entry.printed_code)
        target = targets[entry.term_id]
        references[target.vocabulary_id, entry.kind, spelling].append((heading, target))

    headings_by_division = defaultdict(list)
    for (vocabulary_id, kind, _), headings_and_targets in references.items():
        labels = [target.printed_label for _, target in headings_and_targets]
        for heading, target in headings_and_targets:
            if target.pk in term_ids:
                heading = heading._replace(lines=_make_see_lines(kind, labels))
                headings_by_division[vocabulary_id, target.section_id].append(heading)
                break
    return headings_by_division


def _make_see_lines(kind: str, labels: Iterable[str]) -> tuple[TaggedLine, ...]:
    first, *others = dict.fromkeys(labels)
    tag = AND if kind == EntryTerm.Kind.PART else OR
    lines = [TaggedLine(SEE, first)]
    for label in others:
        lines.append(TaggedLine(tag, label))
    return tuple(lines)


def _format_cluster_line(line: ClusterLine) -> str:
    if line.is_compound and line.others:
        return f"{line.label} (with {' + '.join(map(str, line.others))})"
    return line.label


def _read_notes(term_ids: Collection[int]) -> defaultdict[int, list[TaggedLine]]:
    """Return the notes that are in their vocabulary's own language, by term id."""
    in_own_language = Q(language="") | Q(language__istartswith=F("term__vocabulary__language"))
    notes = Note.objects.filter(in_own_language, term__among=term_ids, kind__in=_NOTE_TAGS)
    lines_by_term = defaultdict(list)
    for term_id, kind, text in notes.values_list("term", "kind", "text"):
        lines_by_term[term_id].append(TaggedLine(_NOTE_TAGS[kind], text))
    return lines_by_term
