"""What the printed thesaurus says under a heading, with the tags of Horvath 1967."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.languages import is_same_language
from catalog.reports.compiling.term_index import Division
from catalog.thesaurus.filing import compute_place
from catalog.thesaurus.languages.clusters import show_cluster
from catalog.thesaurus.languages.labels import Labels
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
    language: str = ""  # Where it is not in the language of the print. The label is then marked.
    vocabulary: int = 0

    def identify(self) -> dict[str, str]:
        """Return the keys that name the heading in JSON Lines, where the mark has its own key."""
        if not self.language:
            return {"term": self.label}
        before, _, after = self.label.rpartition(f" [{self.language}]")
        return {"term": before + after, "language": self.language}


def read_term_headings(
    terms: QuerySet[Term], labels: Labels | None = None
) -> Iterator[ThesaurusHeading]:
    """Yield the terms' headings without their clusters, which `add_clusters` adds in batches."""
    labels = labels or Labels()
    for term in map(labels.show, terms.iterator()):
        lines = []
        if term.notation:
            lines.append(TaggedLine("CODE", term.notation))
        if term.short_code:
            lines.append(TaggedLine("ABBR", term.short_code))
        filing_key = bytes(term.filing_key)
        yield ThesaurusHeading(
            filing_key,
            term.printed_label,
            term.initial,
            term.printed_code,
            term.pk,
            tuple(lines),
            term.label_language if term.is_fallback else "",
            term.vocabulary_id,
        )


def add_clusters(
    headings: Sequence[ThesaurusHeading], has_notes: bool, labels: Labels | None = None
) -> Iterator[ThesaurusHeading]:
    """Yield the headings, with the notes and relations of each term added to its lines."""
    labels = labels or Labels()
    term_ids = [heading.term for heading in headings if heading.term]
    clusters = load_clusters(term_ids, printed=True)
    notes = _read_notes(term_ids if has_notes else [], labels)
    for heading in headings:
        if heading.term:
            lines = [*heading.lines, *notes[heading.term]]
            cluster = show_cluster(clusters[heading.term], labels)
            for use, tag in _TAGS.items():
                texts = _format_cluster_lines(cluster.get(use, []), heading.vocabulary, labels)
                for text in dict.fromkeys(texts):
                    lines.append(TaggedLine(tag, text))
            heading = heading._replace(lines=lines)
        yield heading


def find_see_references(
    terms: QuerySet[Term], kinds: Iterable[str], labels: Labels | None = None
) -> defaultdict[Division, list[ThesaurusHeading]]:
    """Return the references that lead to any of the terms, by the section of the first such."""
    labels = labels or Labels()
    term_ids = set(terms.values_list("pk", flat=True))
    entries = EntryTerm.objects.filter(
        kind__in=kinds,
        term__retired=False,
        term__vocabulary__in=terms.order_by().values("vocabulary"),
    )
    match_keys = entries.filter(term__among=term_ids).values_list("match_key", flat=True)
    entries = entries.filter(match_key__among=set(match_keys))
    targets = {
        term.pk: term
        for term in labels.show_all(Term.objects.filter(pk__in=entries.values("term")))
    }

    references = defaultdict(list)
    for entry in entries.order_by("term__filing_key", "pk").iterator():
        # Case tells synonyms apart (CO, Co), but not the parts of one reference.
        spelling = entry.match_key if entry.kind == EntryTerm.Kind.PART else entry.label
        target = targets[entry.term_id]
        if not labels.is_listed(entry.language, target.vocabulary_id):
            continue
        place = labels.get_entry_place(entry, target)
        label = labels.mark(entry.label, entry.language, target.vocabulary_id)
        language = labels.get_mark(entry.language, target.vocabulary_id)
        heading = ThesaurusHeading(
            place.key, label, place.initial, entry.printed_code, language=language
        )
        references[target.vocabulary_id, entry.kind, spelling].append((heading, target))

    headings_by_division = defaultdict(list)
    for (vocabulary_id, kind, _), headings_and_targets in references.items():
        printed = [target.printed_label for _, target in headings_and_targets]
        for heading, target in headings_and_targets:
            if target.pk in term_ids:
                heading = heading._replace(lines=_make_see_lines(kind, printed))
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


def _format_cluster_lines(
    lines: list[ClusterLine], vocabulary_id: int, labels: Labels
) -> Iterator[str]:
    """Yield the text of each line, but for the entry terms of the vocabulary's other languages."""
    if labels.is_translated(vocabulary_id) and lines and lines[0].entry:
        language = labels.language
        lines = sorted(lines, key=lambda line: compute_place(line.label, language=language))
    for line in lines:
        text = line.label
        if line.entry:
            if not labels.is_listed(line.language, vocabulary_id):
                continue
            text = labels.mark(text, line.language, vocabulary_id)
        if line.is_compound and line.others:
            text += f" (with {' + '.join(map(str, line.others))})"
        yield text


def _read_notes(term_ids: Collection[int], labels: Labels) -> defaultdict[int, list[TaggedLine]]:
    """Return the notes in the language of the print, or else marked in the vocabulary's own."""
    notes = Note.objects.filter(term__among=term_ids, kind__in=_NOTE_TAGS)
    rows = notes.values_list("term", "kind", "text", "language", "term__vocabulary__language")
    lines_by_term = defaultdict(list)
    fallbacks = defaultdict(list)
    for term_id, kind, text, language, own_language in rows:
        if is_same_language(language or own_language, labels.language or own_language):
            lines_by_term[term_id].append(TaggedLine(_NOTE_TAGS[kind], text))
        elif is_same_language(language or own_language, own_language):
            fallbacks[term_id].append(TaggedLine(_NOTE_TAGS[kind], f"{text} [{own_language}]"))
    return fallbacks | lines_by_term
