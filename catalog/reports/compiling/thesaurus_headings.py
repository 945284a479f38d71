"""What the printed thesaurus says under a heading, with the tags of Horvath 1967."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from catalog.reports.compiling.term_index import Division
from catalog.thesaurus.clusters import Line, Use, clusters_of
from catalog.thesaurus.models import EntryTerm, Note, Term

SEE, AND, OR = "SEE", "+", "or"
_TAGS = {use: use.tag for use in (Use.SEEN_FROM, Use.POST_ON, Use.GENERIC_TO, Use.RELATED)} | {
    Use.SEE_ALSO: "SEE ALSO",
    Use.INDEX_ALSO: "INDEX ALSO",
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
    """Without their clusters, which `with_clusters` adds to a few at a time."""
    for term in terms.iterator():
        codes = (("CODE", term.notation), ("ABBR", term.short_code))
        lines = tuple(TaggedLine(tag, code) for tag, code in codes if code)
        key = bytes(term.filing_key)
        yield ThesaurusHeading(
            key, term.printed_label, term.initial, term.printed_code, term.pk, lines
        )


def add_clusters(
    headings: Sequence[ThesaurusHeading], has_notes: bool
) -> Iterator[ThesaurusHeading]:
    keys = [heading.term for heading in headings if heading.term]
    clusters = clusters_of(keys, printed=True)
    notes = _notes(keys if has_notes else [])
    for heading in headings:
        if heading.term:
            lines = [*heading.lines, *notes[heading.term]]
            for use, tag in _TAGS.items():
                texts = map(_worded, clusters[heading.term].get(use, ()))
                lines += (TaggedLine(tag, text) for text in dict.fromkeys(texts))
            heading = heading._replace(lines=lines)
        yield heading


def find_see_references(
    terms: QuerySet[Term], kinds: Iterable[str]
) -> defaultdict[Division, list[ThesaurusHeading]]:
    """Those that lead to any of the terms, each in the section of the first that it leads to."""
    covered = set(terms.values_list("pk", flat=True))
    entries = EntryTerm.objects.filter(
        kind__in=kinds,
        term__retired=False,
        term__vocabulary__in=terms.order_by().values("vocabulary"),
    )
    leading = entries.filter(term__among=covered).values_list("match_key", flat=True)
    entries = entries.filter(match_key__among=set(leading))
    alike = defaultdict(list)
    targets = Term.objects.filter(pk__in=entries.values("term")).in_bulk()
    for entry in entries.order_by("term__filing_key", "pk").iterator():
        # Case tells synonyms apart (CO, Co), but not the parts of one reference.
        spelt = entry.match_key if entry.kind == EntryTerm.Kind.PART else entry.label
        heading = ThesaurusHeading(
            bytes(entry.filing_key), entry.label, entry.initial, entry.printed_code
        )
        target = targets[entry.term_id]
        alike[target.vocabulary_id, entry.kind, spelt].append((heading, target))

    found = defaultdict(list)
    for (vocabulary, kind, _), pairs in alike.items():
        if placed := next((pair for pair in pairs if pair[1].pk in covered), None):
            first, *others = dict.fromkeys(target.printed_label for _, target in pairs)
            joint = AND if kind == EntryTerm.Kind.PART else OR
            lines = (TaggedLine(SEE, first), *(TaggedLine(joint, other) for other in others))
            found[vocabulary, placed[1].section_id].append(placed[0]._replace(lines=lines))
    return found


def _worded(line: Line) -> str:
    if line.is_compound and line.others:
        return f"{line.label} (with {' + '.join(map(str, line.others))})"
    return line.label


def _notes(terms: Collection[int]) -> defaultdict[int, list[TaggedLine]]:
    """In the vocabulary's own language."""
    own = Q(language="") | Q(language__istartswith=F("term__vocabulary__language"))
    notes = Note.objects.filter(own, term__among=terms, kind__in=_NOTE_TAGS)
    found = defaultdict(list)
    for term, kind, text in notes.values_list("term", "kind", "text"):
        found[term].append(TaggedLine(_NOTE_TAGS[kind], text))
    return found
