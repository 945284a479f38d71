"""Stores the mappings, and the post-ons through guide terms, that earlier imports only kept."""

import json
from collections import defaultdict
from typing import Any

from django.db import migrations

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.collections import list_implied_post_ons
from catalog.formats.thesaurus.skos.facts import is_retired_by_file

MAX_URI_LENGTH = 500


def fill(apps: Any, schema_editor: Any) -> None:
    descriptions = apps.get_model("thesaurus", "Description").objects
    for vocabulary in apps.get_model("thesaurus", "Vocabulary").objects.all():
        rows = descriptions.filter(vocabulary=vocabulary).order_by("pk")
        graph = graphs.from_text("".join(rows.values_list("statements", flat=True)))
        if graph:
            term_ids = find_term_ids(apps, vocabulary, graph)
            fill_mappings(apps, graph, term_ids)
            fill_post_ons(apps, vocabulary, graph, term_ids)


def find_term_ids(apps: Any, vocabulary: Any, graph: Graph) -> dict[str, int]:
    """Return the term for each node. A term that a curator has merged gives its replacement."""
    provenances = apps.get_model("thesaurus", "Provenance").objects
    imported_uris = {}
    rows = provenances.filter(term__vocabulary=vocabulary).values_list("term", "brought")
    for term_id, brought in rows:
        imported_uris[term_id] = json.loads(brought).get("uri")
    term_ids = {}
    for pk, uri, replacement_id in vocabulary.terms.values_list("pk", "uri", "replaced_by"):
        for node in (f"<{imported_uris.get(pk) or uri}>", f"<{uri}>"):
            is_merged = replacement_id and not is_retired_by_file(graph, node)
            term_ids[node] = replacement_id if is_merged else pk
    return term_ids


def fill_mappings(apps: Any, graph: Graph, term_ids: dict[str, int]) -> None:
    model = apps.get_model("thesaurus", "TermMapping")
    rows = set()
    for node, predicate, value in graphs.iter_statements(graph, term_ids):
        if predicate in names.MAPPINGS and value[0] == "<" and len(value) - 2 <= MAX_URI_LENGTH:
            rows.add((term_ids[node], predicate[:-1].rpartition("#")[2], value[1:-1]))
    mappings = [model(term_id=pk, kind=kind, uri=uri) for pk, kind, uri in sorted(rows)]
    model.objects.bulk_create(mappings, batch_size=500, ignore_conflicts=True)


def fill_post_ons(apps: Any, vocabulary: Any, graph: Graph, term_ids: dict[str, int]) -> None:
    """Add the post-ons that no statement gave before. `migrate` then rebuilds the closure."""
    relations = apps.get_model("thesaurus", "Relation").objects
    provenances = apps.get_model("thesaurus", "Provenance").objects
    parents = defaultdict(set)
    posting = relations.filter(source__vocabulary=vocabulary, kind__in=["post_on", "ghost"])
    for source_id, target_id in posting.values_list("source", "target"):
        parents[source_id].add(target_id)
    for member, superordinate in list_implied_post_ons(graph, term_ids):
        is_stated = (names.RELATIONS["post_on"], superordinate) in graph.get(member, ())
        is_stated |= (names.INVERSES["post_on"], member) in graph.get(superordinate, ())
        source_id = term_ids[member]
        target_id = term_ids[superordinate]
        if is_stated or source_id == target_id or target_id in parents[source_id]:
            continue
        kind = "loop"
        if source_id not in find_ancestors(parents, target_id):
            kind = "post_on"
            parents[source_id].add(target_id)
        relations.get_or_create(source_id=source_id, kind=kind, target_id=target_id)
        for provenance in provenances.filter(term=source_id):
            brought = json.loads(provenance.brought)
            brought["relations"] = [*(brought.get("relations") or ()), ["post_on", target_id]]
            provenance.brought = json.dumps(brought)
            provenance.save()


def find_ancestors(parents: dict[int, set[int]], term_id: int) -> set[int]:
    ancestors: set[int] = set()
    waiting = [term_id]
    while waiting:
        new_ids = parents.get(waiting.pop(), set()) - ancestors
        ancestors |= new_ids
        waiting += new_ids
    return ancestors


class Migration(migrations.Migration):
    dependencies = [("thesaurus", "0011_languages")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
