"""The headings of a dual dictionary, in filing order: terms, and references that lead to them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from catalog.thesaurus import filing
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary


class Alphabet(NamedTuple):
    """Keys made by different filing rules cannot be interfiled."""

    vocabulary: int
    rule: str


class DictionaryHeading(NamedTuple):
    label: str
    printed: str
    letter: str
    part: str
    term: int | None = None
    see: str = ""


_Filed = tuple[Alphabet, bytes, DictionaryHeading]


def list_headings(posted: Collection[int]) -> list[DictionaryHeading]:
    terms = Term.objects.filter(pk__among=posted).select_related("section")
    by_key = {term.pk: term for term in terms.order_by("filing_key", "pk")}
    filed = [_filed_term(term) for term in by_key.values()]
    filed += _see_references(by_key)
    parts = _parts({alphabet for alphabet, _, _ in filed})
    order = list(parts)
    filed.sort(key=lambda item: (order.index(item[0]), item[1]))
    return [heading._replace(part=parts[alphabet]) for alphabet, _, heading in filed]


def _filed_term(term: Term) -> _Filed:
    heading = DictionaryHeading(str(term), term.printed_label, term.initial, "", term.pk)
    return Alphabet(term.vocabulary_id, term.filing_rule), bytes(term.filing_key), heading


def _see_references(posted: Mapping[int, Term]) -> Iterator[_Filed]:
    """Only those that lead somewhere: to a posted choice, or to parts that are all posted."""
    printable = EntryTerm.objects.filter(kind__in=[EntryTerm.Kind.SYNONYM, EntryTerm.Kind.PART])
    unposted_parts = printable.filter(kind=EntryTerm.Kind.PART).exclude(term__among=posted)
    incomplete = set(unposted_parts.values_list("term__vocabulary", "kind", "label"))

    alike = defaultdict(list)
    for entry in printable.filter(term__among=posted).order_by("term__filing_key", "pk"):
        alike[posted[entry.term_id].vocabulary_id, entry.kind, entry.label].append(entry)
    for (vocabulary, kind, label), entries in alike.items():
        if (vocabulary, kind, label) in incomplete:
            continue
        targets = list(dict.fromkeys(posted[entry.term_id] for entry in entries))
        see = (" + " if kind == EntryTerm.Kind.PART else " or ").join(map(str, targets))
        heading = DictionaryHeading(label, label, entries[0].initial, "", see=see)
        yield Alphabet(vocabulary, targets[0].filing_rule), bytes(entries[0].filing_key), heading


def _parts(alphabets: Collection[Alphabet]) -> dict[Alphabet, str]:
    """The alphabets in order, each named by whatever tells it from the others."""
    vocabularies = Vocabulary.objects.filter(pk__in={each.vocabulary for each in alphabets})
    parts = {}
    for vocabulary in vocabularies:
        rules = [rule for rule, _ in filing.RULES if (vocabulary.pk, rule) in alphabets]
        for rule in rules:
            names = [vocabulary.name] if len(vocabularies) > 1 else []
            names += [f"{rule.capitalize()} terms"] if len(rules) > 1 else []
            parts[Alphabet(vocabulary.pk, rule)] = ": ".join(names)
    return parts
