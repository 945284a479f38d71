"""Telling apart, on screen, the terms of a vocabulary that have one label."""

import re
from collections import defaultdict

from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.bulk import update_all
from catalog.thesaurus.models import Relation, Term

GENERATED_QUALIFIER = "given_qualifier"  # In the ledger: ours, so that an export leaves it out.


def disambiguate_labels(batch: Batch) -> None:
    by_label = defaultdict(list)
    for pk, label in batch.vocabulary.terms.active().order_by("pk").values_list("pk", "label"):
        by_label[label].append(pk)
    in_file = {term.pk for term in batch.terms.values()}
    groups = [ids for ids in by_label.values() if len(ids) > 1 and not in_file.isdisjoint(ids)]
    shared = {pk for ids in groups for pk in ids}
    given = {pk for pk in in_file if batch.ledger.detail(pk, GENERATED_QUALIFIER)}
    terms = {term.pk: term for term in Term.objects.filter(pk__among=shared | given)}
    links = Relation.objects.filter(source__among=shared, kind=Relation.Kind.POST_ON)
    parents = dict(links.order_by("-pk").values_list("source", "target__label"))

    for pk in given - shared:
        if terms[pk].qualifier == batch.ledger.detail(pk, GENERATED_QUALIFIER):
            terms[pk].qualifier = ""
        batch.ledger.write(pk, GENERATED_QUALIFIER, "")
    for ids in groups:
        group = [terms[pk] for pk in ids]
        for term, qualifier in zip(group, _qualifiers(group, parents), strict=True):
            if not term.qualifier:
                term.qualifier = qualifier
                batch.ledger.write(term.pk, GENERATED_QUALIFIER, qualifier)
        batch.summary.warnings.append(
            f"{len(group)} terms have the preferred label “{group[0].label}”. "
            f"They are all kept, as {', '.join(f'“{term}”' for term in group)}."
        )
    update_all(Term, terms.values(), ["qualifier"])


def _qualifiers(group: list[Term], parents: dict[int, str]) -> list[str]:
    """The first thing in which they all differ: broader term, notation, or the end of the URI."""
    for proposed in (
        [parents.get(term.pk, "top term") for term in group],
        [term.notation for term in group],
        [re.split("[/#:]", term.uri.rstrip("/"))[-1][:30] for term in group],
    ):
        shown = [t.qualifier or each[:200] for t, each in zip(group, proposed, strict=True)]
        if all(shown) and len(set(shown)) == len(group):
            return shown
    return [f"no. {term.pk}" for term in group]
