"""The headings of a dual dictionary, in filing order: terms, and references that lead to them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from catalog.thesaurus import filing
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


class _FiledHeading(NamedTuple):
    alphabet: Alphabet
    filing_key: bytes
    heading: DictionaryHeading


def list_headings(posted: Collection[int]) -> list[DictionaryHeading]:
    """Return the headings for the terms with these ids, and their see references, in order."""
    terms = Term.objects.filter(pk__among=posted).select_related("section")
    terms_by_id = {term.pk: term for term in terms.order_by("filing_key", "pk")}
    filed_headings = [_file_term(term) for term in terms_by_id.values()]
    filed_headings += _file_see_references(terms_by_id)
    part_names = _name_parts({filed.alphabet for filed in filed_headings})
    alphabets = list(part_names)
    filed_headings.sort(key=lambda filed: (alphabets.index(filed.alphabet), filed.filing_key))
    return [filed.heading._replace(part=part_names[filed.alphabet]) for filed in filed_headings]


def _file_term(term: Term) -> _FiledHeading:
    alphabet = Alphabet(term.vocabulary_id, term.filing_rule)
    heading = DictionaryHeading(str(term), term.printed_label, term.initial, "", term.pk)
    return _FiledHeading(alphabet, bytes(term.filing_key), heading)


def _file_see_references(posted_terms: Mapping[int, Term]) -> Iterator[_FiledHeading]:
    """Yield the references that lead to a posted choice, or to parts that are all posted."""
    printable = EntryTerm.objects.filter(kind__in=[EntryTerm.Kind.SYNONYM, EntryTerm.Kind.PART])
    unposted_parts = printable.filter(kind=EntryTerm.Kind.PART).exclude(term__among=posted_terms)
    incomplete = set(unposted_parts.values_list("term__vocabulary", "kind", "label"))

    references = defaultdict(list)
    for entry in printable.filter(term__among=posted_terms).order_by("term__filing_key", "pk"):
        vocabulary_id = posted_terms[entry.term_id].vocabulary_id
        references[vocabulary_id, entry.kind, entry.label].append(entry)
    for (vocabulary_id, kind, label), entries in references.items():
        if (vocabulary_id, kind, label) in incomplete:
            continue
        targets = list(dict.fromkeys(posted_terms[entry.term_id] for entry in entries))
        separator = " + " if kind == EntryTerm.Kind.PART else " or "
        see = separator.join(map(str, targets))
        alphabet = Alphabet(vocabulary_id, targets[0].filing_rule)
        heading = DictionaryHeading(label, label, entries[0].initial, "", see=see)
        yield _FiledHeading(alphabet, bytes(entries[0].filing_key), heading)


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
