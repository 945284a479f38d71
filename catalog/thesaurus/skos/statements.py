"""Stores every statement of a SKOS file, joined to those of the files before it."""

from collections import Counter
from dataclasses import replace

from catalog.database import insert_rows
from catalog.formats.thesaurus.records import Concept, Graph, Thesaurus
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import is_true
from catalog.formats.thesaurus.skos.reader import build_thesaurus
from catalog.thesaurus.importing.batch import ADD, EDITION
from catalog.thesaurus.importing.scope import is_really_stated
from catalog.thesaurus.importing.summary import MAPPING, ImportSummary
from catalog.thesaurus.models import Description, Vocabulary

_UNATTACHED = ""  # The subject under which blank nodes are kept that nothing named leads to.
_NAMING = {names.LABELS["preferred"], names.LITERAL_FORM, names.LABEL, names.TITLE}
_HELD_BY_TERMS = {
    *names.LABELS.values(),
    *names.XL_LABELS.values(),
    *names.NOTES.values(),
    *names.RELATIONS.values(),
    *names.INVERSES.values(),
    *names.DETAILS.values(),
    *names.FLAGS.values(),
    *(predicate for predicate, _ in names.LISTS.values()),
    *_NAMING,
    names.REPLACED_BY,
    names.ENTRY_CODE,
    names.LANGUAGE,
    names.TOP_CONCEPT_OF,
    names.HAS_TOP_CONCEPT,
}


def store_statements(
    thesaurus: Thesaurus,
    graph: Graph,
    vocabulary: Vocabulary,
    mode: str | None = None,
    summary: ImportSummary | None = None,
) -> Thesaurus:
    """Store the graph, and return the thesaurus as it reads together with the earlier files."""
    incoming = _split_descriptions(graph)
    rows = Description.objects.filter(vocabulary=vocabulary)
    stored = dict(rows.order_by("pk").values_list("subject", "statements"))
    joined = _join_descriptions(stored, incoming, graph, mode)

    outdated = [subject for subject, text in stored.items() if joined.get(subject) != text]
    if summary:
        old = "".join(stored[subject] for subject in outdated)
        new = "".join(joined.get(subject, "") for subject in outdated)
        summary.record("removed", MAPPING, _describe_lost_mappings(old, new, thesaurus))
    rows.filter(subject__among=outdated).delete()
    new_rows = []
    for subject, text in joined.items():
        if stored.get(subject) != text:
            new_rows.append((vocabulary.pk, subject, text))
    insert_rows(Description, ("vocabulary_id", "subject", "statements"), new_rows)
    if joined == incoming:
        return thesaurus
    whole = build_thesaurus(graphs.from_text("".join(joined.values())), thesaurus.language)
    return _limit_to_file(whole, graph, thesaurus.warnings)


def _describe_lost_mappings(old: str, new: str, thesaurus: Thesaurus) -> list[str]:
    """Return a line for each mapping that the old statements have and the new ones lack."""
    if not any(predicate in old for predicate in names.MAPPINGS):
        return []
    kept = set(graphs.iter_statements(graphs.from_text(new)))
    lines = []
    for subject, predicate, value in graphs.iter_statements(graphs.from_text(old)):
        if predicate in names.MAPPINGS and (subject, predicate, value) not in kept:
            concept = thesaurus.concepts.get(subject)
            name = concept.label if concept else subject
            lines.append(f"{name}: {names.MAPPINGS[predicate].lower()} {value}")
    return lines


def _join_descriptions(
    stored: dict[str, str], incoming: dict[str, str], graph: Graph, mode: str | None
) -> dict[str, str]:
    """Return the descriptions, with each incoming one replacing or extending the stored one."""
    joined = stored | incoming
    named_subjects = stored.keys() - {_UNATTACHED}
    is_edition = len(named_subjects & incoming.keys()) * 2 >= len(named_subjects)
    is_edition = mode == EDITION or (is_edition and mode != ADD)
    restated = set()
    if is_edition and mode != EDITION:
        restated = _find_restated_kinds(stored, incoming, graph)
    superseded = []
    for subject, text in incoming.items():
        if stored.get(subject, text) == text:
            continue
        if subject == _UNATTACHED or mode == ADD:
            replaces = is_edition
        else:
            replaces = _supersedes(graph[subject], graphs.from_text(stored[subject])[subject])
            replaces = replaces or (mode == EDITION and names.TYPE in dict(graph[subject]))
        if not replaces:
            both = graphs.from_text(stored[subject] + text)
            if mode == ADD and subject != _UNATTACHED:
                both[subject] = _keep_first_labels(both[subject])
            joined[subject] = graphs.to_text(graphs.iter_statements(both))
        elif subject != _UNATTACHED and mode != EDITION:
            joined[subject] += _select_unstated(stored[subject], subject, graph, restated)
        if replaces or joined[subject] == text:
            superseded.append(stored[subject])
    if superseded and is_edition and _UNATTACHED not in incoming:
        joined.pop(_UNATTACHED, None)
    _remove_unused_labels(joined, "".join(superseded), incoming)
    return joined


def _find_restated_kinds(
    stored: dict[str, str], incoming: dict[str, str], graph: Graph
) -> set[tuple[str, str]]:
    """Return the kinds of statement that the file really states, for the subjects it has."""
    if stored.items() >= incoming.items() or not stored:
        return set()
    stated = _count_kinds(graph)
    earlier = _count_kinds(graphs.from_text("".join(stored.get(name, "") for name in incoming)))
    return {kind for kind in stated if is_really_stated(stated[kind], earlier[kind])}


def _count_kinds(graph: Graph) -> Counter[tuple[str, str]]:
    return Counter(_get_kind(*statement[1:]) for statement in graphs.iter_statements(graph))


def _keep_first_labels(properties: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the properties with each further preferred label in a language as a synonym."""
    kept = []
    seen = set()
    for predicate, value in properties:
        kind = _get_kind(predicate, value)
        if kind in seen and predicate == names.LITERAL_FORM:
            continue  # A SKOS-XL label has one form.
        if kind in seen and predicate == names.LABELS["preferred"]:
            predicate = names.LABELS["synonym"]
        seen.add(kind)
        kept.append((predicate, value))
    return list(dict.fromkeys(kept))


def _select_unstated(text: str, subject: str, graph: Graph, restated: set[tuple[str, str]]) -> str:
    """Return those of a subject's old statements, such as mappings, whose kind the file lacks.

    What terms hold is left out: it is withdrawn or kept there, and exported from there.
    """
    old = graphs.from_text(text)
    kept = []
    for predicate, value in old[subject]:
        if predicate in _HELD_BY_TERMS or (predicate, value) in graph[subject]:
            continue
        if _get_kind(predicate, value) not in restated:
            kept.append((predicate, value))
    old[subject] = kept
    return graphs.to_text(graphs.iter_statements(old, graphs.list_with_blank_nodes(old, subject)))


def _get_kind(predicate: str, value: str) -> tuple[str, str]:
    """Return a statement's predicate, with the language of its text."""
    if graphs.is_literal(value):
        return predicate, graphs.get_language(value).lower()
    return predicate, ""


def _split_descriptions(graph: Graph) -> dict[str, str]:
    """Return the N-Triples of each named subject, with those of its blank nodes."""
    descriptions = {}
    attached = set()
    for subject in graph:
        if not graphs.is_blank(subject):
            nodes = graphs.list_with_blank_nodes(graph, subject)
            attached.update(nodes)
            descriptions[subject] = graphs.to_text(graphs.iter_statements(graph, nodes))
    unattached = [subject for subject in graph if subject not in attached]
    if unattached:
        descriptions[_UNATTACHED] = graphs.to_text(graphs.iter_statements(graph, unattached))
    return descriptions


def _supersedes(new: list[tuple[str, str]], old: list[tuple[str, str]]) -> bool:
    """Return whether the new description replaces the old one.

    A fresh description names its subject again. Mappings or a translation only add to it.
    """
    if any(predicate == names.DEPRECATED and is_true(value) for predicate, value in new):
        return bool(_find_name_languages(new))
    if old_languages := _find_name_languages(old):
        return bool(old_languages & _find_name_languages(new))
    return names.TYPE in dict(old) and names.TYPE in dict(new)


def _find_name_languages(properties: list[tuple[str, str]]) -> set[str]:
    """Return the languages in which the subject is named, with SKOS-XL as if it were one."""
    languages = set()
    for predicate, value in properties:
        if predicate not in _NAMING and predicate != names.XL_LABELS["preferred"]:
            continue
        if graphs.is_literal(value):
            languages.add(graphs.get_language(value).lower())
        else:
            languages.add(predicate)
    return languages


def _remove_unused_labels(
    joined: dict[str, str], superseded: str, incoming: dict[str, str]
) -> None:
    """Remove from `joined` the SKOS-XL labels that only superseded descriptions had."""
    candidates = _find_xl_labels(superseded) - incoming.keys()
    if not candidates:
        return
    for label in candidates - _find_xl_labels("".join(joined.values())):
        joined.pop(label, None)


def _find_xl_labels(text: str) -> set[str]:
    statements = graphs.iter_statements(graphs.from_text(text))
    return {value for _, predicate, value in statements if predicate in names.XL_LABELS.values()}


def _limit_to_file(whole: Thesaurus, graph: Graph, warnings: list[str]) -> Thesaurus:
    """Keep only what the file speaks of, so that deleted concepts do not come back."""
    relations = []
    for relation in whole.relations:
        if relation.source in graph or relation.target in graph:
            relations.append(relation)
    concepts = {}
    for key, concept in whole.concepts.items():
        if key in graph:
            concepts[key] = concept
        else:
            concepts[key] = Concept(key, concept.label, concept.uri, only_referred_to=True)
    still_true = [text for text in warnings if text in whole.warnings or not text.startswith("<")]
    return replace(whole, concepts=concepts, relations=relations, warnings=still_true)
