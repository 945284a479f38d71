"""Storing every statement of a SKOS file, joined to those of the files before it."""

from dataclasses import replace

from catalog.database import insert_rows
from catalog.formats.thesaurus.records import Concept, Graph, Thesaurus
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import is_true
from catalog.formats.thesaurus.skos.reader import build_thesaurus
from catalog.thesaurus.models import Description, Vocabulary

_UNATTACHED = ""  # The subject under which blank nodes are kept that nothing named leads to.
_NAMING = {names.LABELS["preferred"], names.LITERAL_FORM, names.LABEL, names.TITLE}


def store_statements(thesaurus: Thesaurus, graph: Graph, vocabulary: Vocabulary) -> Thesaurus:
    """Returns the thesaurus as it reads together with the earlier files."""
    given = _descriptions(graph)
    rows = Description.objects.filter(vocabulary=vocabulary)
    stored = dict(rows.order_by("pk").values_list("subject", "statements"))
    joined = stored | given
    altered = [subject for subject, text in given.items() if stored.get(subject, text) != text]
    named = {subject for subject in stored if subject != _UNATTACHED}
    is_edition = len(named & given.keys()) * 2 >= len(named)
    for subject in altered:
        old = graphs.from_text(stored[subject])
        if not (_supersedes(graph[subject], old[subject]) if subject else is_edition):
            both = graphs.from_text(stored[subject] + given[subject])
            joined[subject] = graphs.to_text(graphs.iter_statements(both))
    superseded = [subject for subject in altered if joined[subject] == given[subject]]
    if superseded and is_edition and _UNATTACHED not in given:
        joined.pop(_UNATTACHED, None)
    _forget_labels(joined, "".join(stored[subject] for subject in superseded), given)

    rows.filter(subject__among=[s for s in stored if joined.get(s) != stored[s]]).delete()
    insert_rows(
        Description,
        ("vocabulary_id", "subject", "statements"),
        ((vocabulary.pk, s, text) for s, text in joined.items() if stored.get(s) != text),
    )
    if joined == given:
        return thesaurus
    whole = build_thesaurus(graphs.from_text("".join(joined.values())), thesaurus.language)
    return _as_far_as(whole, graph, thesaurus.warnings)


def _descriptions(graph: Graph) -> dict[str, str]:
    texts, attached = {}, set()
    for subject in graph:
        if not graphs.is_blank(subject):
            attached.update(nodes := graphs.list_with_blank_nodes(graph, subject))
            texts[subject] = graphs.to_text(graphs.iter_statements(graph, nodes))
    if others := [subject for subject in graph if subject not in attached]:
        texts[_UNATTACHED] = graphs.to_text(graphs.iter_statements(graph, others))
    return texts


def _supersedes(new: list[tuple[str, str]], old: list[tuple[str, str]]) -> bool:
    """A fresh description names its subject again. Mappings or a translation only add to it."""
    if any(predicate == names.DEPRECATED and is_true(value) for predicate, value in new):
        return bool(_namings(new))
    if named_before := _namings(old):
        return bool(named_before & _namings(new))
    return any(predicate == names.TYPE for predicate, _ in old) and any(
        predicate == names.TYPE for predicate, _ in new
    )


def _namings(said: list[tuple[str, str]]) -> set[str]:
    """The languages in which the subject is named, with SKOS-XL as if it were one."""
    return {
        graphs.get_language(value).lower() if graphs.is_literal(value) else predicate
        for predicate, value in said
        if predicate in _NAMING or predicate == names.XL_LABELS["preferred"]
    }


def _forget_labels(joined: dict[str, str], superseded: str, given: dict[str, str]) -> None:
    """The SKOS-XL labels that only superseded descriptions had."""

    def labels_in(text: str) -> set[str]:
        said = graphs.iter_statements(graphs.from_text(text))
        return {value for _, predicate, value in said if predicate in names.XL_LABELS.values()}

    if candidates := labels_in(superseded) - given.keys():
        for label in candidates - labels_in("".join(joined.values())):
            joined.pop(label, None)


def _as_far_as(whole: Thesaurus, graph: Graph, warnings: list[str]) -> Thesaurus:
    """Only the concepts of which the file speaks, so that deleted ones do not come back."""
    relations = [each for each in whole.relations if each.source in graph or each.target in graph]
    concepts = {
        key: concept
        if key in graph
        else Concept(key, concept.label, concept.uri, only_referred_to=True)
        for key, concept in whole.concepts.items()
    }
    still_true = [text for text in warnings if text in whole.warnings or not text.startswith("<")]
    return replace(whole, concepts=concepts, relations=relations, warnings=still_true)
