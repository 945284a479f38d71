"""Gives qualifiers to the terms of a vocabulary that have one label."""

import re
from collections import defaultdict
from itertools import chain

from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.bulk import update_all
from catalog.thesaurus.models import Relation, Term

# The ledger's name for a qualifier that we made up, which an export leaves out.
GENERATED_QUALIFIER = "given_qualifier"


def disambiguate_labels(batch: Batch) -> None:
    """Qualify the file's terms that share a label, and clear qualifiers that are needed no more."""
    by_label = defaultdict(list)
    for pk, label in batch.vocabulary.terms.active().order_by("pk").values_list("pk", "label"):
        by_label[label].append(pk)
    file_ids = {term.pk for term in batch.terms.values()}
    groups = [ids for ids in by_label.values() if len(ids) > 1 and not file_ids.isdisjoint(ids)]
    ambiguous_ids = set(chain.from_iterable(groups))
    qualified_ids = {pk for pk in file_ids if batch.ledger.detail(pk, GENERATED_QUALIFIER)}
    terms = {term.pk: term for term in Term.objects.filter(pk__among=ambiguous_ids | qualified_ids)}
    links = Relation.objects.filter(source__among=ambiguous_ids, kind=Relation.Kind.POST_ON)
    parents = dict(links.order_by("-pk").values_list("source", "target__label"))

    for pk in qualified_ids - ambiguous_ids:
        if terms[pk].qualifier == batch.ledger.detail(pk, GENERATED_QUALIFIER):
            terms[pk].qualifier = ""
        batch.ledger.write(pk, GENERATED_QUALIFIER, "")
    for ids in groups:
        group = [terms[pk] for pk in ids]
        for term, qualifier in zip(group, _choose_qualifiers(group, parents), strict=True):
            if not term.qualifier:
                term.qualifier = qualifier
                batch.ledger.write(term.pk, GENERATED_QUALIFIER, qualifier)
        names = ", ".join(f"“{term}”" for term in group)
        batch.summary.warnings.append(
            f"{len(group)} terms have the preferred label “{group[0].label}”. "
            f"They are all kept, as {names}."
        )
    update_all(Term, terms.values(), ["qualifier"])


def _choose_qualifiers(group: list[Term], parents: dict[int, str]) -> list[str]:
    """Return the first thing in which all differ: broader term, notation, or end of the URI."""
    broader_terms = [parents.get(term.pk, "top term") for term in group]
    notations = [term.notation for term in group]
    uri_endings = [re.split("[/#:]", term.uri.rstrip("/"))[-1][:30] for term in group]
    for proposals in (broader_terms, notations, uri_endings):
        qualifiers = []
        for term, proposal in zip(group, proposals, strict=True):
            qualifiers.append(term.qualifier or proposal[:200])
        if all(qualifiers) and len(set(qualifiers)) == len(group):
            return qualifiers
    return [f"no. {term.pk}" for term in group]
