"""The headings of a dual dictionary, in filing order: terms, and references that lead to them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from catalog.thesaurus import filing
from catalog.thesaurus.languages.labels import Labels
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary


class Alphabet(NamedTuple):
    """The headings that file together. Keys of different filing rules cannot be interfiled."""

    vocabulary: int
    rule: str


class DictionaryHeading(NamedTuple):
    label: str
    printed: str
    letter: str
    part: str
    term: int | None = None
    see: str = ""
    language: str = ""  # Where it is not in the language of the print.

    def identify(self) -> dict[str, str]:
        """Return the keys that name the heading in JSON Lines."""
        if self.language:
            return {"term": self.label, "language": self.language}
        return {"term": self.label}


class _FiledHeading(NamedTuple):
    alphabet: Alphabet
    filing_key: bytes
    heading: DictionaryHeading


def list_headings(posted: Collection[int], labels: Labels | None = None) -> list[DictionaryHeading]:
    """Return the headings for the terms with these ids, and their see references, in order."""
    labels = labels or Labels()
    terms = Term.objects.filter(pk__among=posted).select_related("section")
    terms_by_id = {term.pk: term for term in labels.show_all(terms.order_by("filing_key", "pk"))}
    filed_headings = [_file_term(term) for term in terms_by_id.values()]
    filed_headings += _file_see_references(terms_by_id, labels)
    part_names = _name_parts({filed.alphabet for filed in filed_headings})
    alphabets = list(part_names)
    filed_headings.sort(key=lambda filed: (alphabets.index(filed.alphabet), filed.filing_key))
    return [filed.heading._replace(part=part_names[filed.alphabet]) for filed in filed_headings]


def _file_term(term: Term) -> _FiledHeading:
    alphabet = Alphabet(term.vocabulary_id, term.filing_rule)
    heading = DictionaryHeading(term.qualified_label, term.printed_label, term.initial, "", term.pk)
    if term.is_fallback:
        heading = heading._replace(language=term.label_language)
    return _FiledHeading(alphabet, bytes(term.filing_key), heading)


def _file_see_references(
    posted_terms: Mapping[int, Term], labels: Labels
) -> Iterator[_FiledHeading]:
    """Yield the references that lead to a posted choice, or to parts that are all posted."""
    printable = EntryTerm.objects.filter(kind__in=[EntryTerm.Kind.SYNONYM, EntryTerm.Kind.PART])
    unposted_parts = printable.filter(kind=EntryTerm.Kind.PART).exclude(term__among=posted_terms)
    incomplete = set(unposted_parts.values_list("term__vocabulary", "kind", "label"))

    references = defaultdict(list)
    for entry in printable.filter(term__among=posted_terms).order_by("term__filing_key", "pk"):
        vocabulary_id = posted_terms[entry.term_id].vocabulary_id
        if labels.is_listed(entry.language, vocabulary_id):
            references[vocabulary_id, entry.kind, entry.label].append(entry)
    for (vocabulary_id, kind, label), entries in references.items():
        if (vocabulary_id, kind, label) in incomplete:
            continue
        targets = list(dict.fromkeys(posted_terms[entry.term_id] for entry in entries))
        separator = " + " if kind == EntryTerm.Kind.PART else " or "
        see = separator.join(map(str, targets))
        alphabet = Alphabet(vocabulary_id, targets[0].filing_rule)
        place = labels.get_entry_place(entries[0], targets[0])
        language = min(labels.get_mark(entry.language, vocabulary_id) for entry in entries)
        printed = f"{label} [{language}]" if language else label
        heading = DictionaryHeading(label, printed, place.initial, "", see=see, language=language)
        yield _FiledHeading(alphabet, place.key, heading)


def _name_parts(alphabets: Collection[Alphabet]) -> dict[Alphabet, str]:
    """Return the alphabets in order, each named by whatever tells it from the others."""
    vocabulary_ids = {alphabet.vocabulary for alphabet in alphabets}
    vocabularies = Vocabulary.objects.filter(pk__in=vocabulary_ids)
    part_names = {}
    for vocabulary in vocabularies:
        rules = [rule for rule, _ in filing.RULES if (vocabulary.pk, rule) in alphabets]
        for rule in rules:
            names = []
            if len(vocabularies) > 1:
                names.append(vocabulary.name)
            if len(rules) > 1:
                names.append(f"{rule.capitalize()} terms")
            part_names[Alphabet(vocabulary.pk, rule)] = ": ".join(names)
    return part_names
