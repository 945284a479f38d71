"""Writes differences to the thesaurus: a planned change, or a recorded one reversed."""

from collections.abc import Sequence

from catalog.thesaurus.editing.relations import Edge, change_relations, refresh_postings
from catalog.thesaurus.history.snapshots import Difference, TableRow
from catalog.thesaurus.models import Term

# A change to one of these must go through `save`, which keeps the derived data in step.
_COLUMNS_WITH_DERIVED_DATA = {"label", "file_as", "section_id", "retired"}


def write_terms(differences: Sequence[Difference]) -> None:
    """Add and alter terms. The caller deletes terms last, once nothing refers to them."""
    written = [difference for difference in differences if difference.is_term and difference.after]

    # A short code that passes from one term to another must be free first.
    recoded_ids = []
    for difference in written:
        if "short_code" in difference.altered_columns:
            recoded_ids.append(difference.row["id"])
    Term.objects.filter(pk__among=recoded_ids).update(short_code="")

    for difference in written:
        term_id = difference.row["id"]
        if difference.before is None:
            Term(**difference.row).save(force_insert=True)
        elif _COLUMNS_WITH_DERIVED_DATA.isdisjoint(difference.altered_columns):
            Term.objects.filter(pk=term_id).update(**_get_new_values(difference))
        else:
            _save_new_values(difference)
            for entry in Term.objects.get(pk=term_id).entry_terms.all():
                entry.save()  # It files by the rule of its term's section.


def write_clusters(differences: Sequence[Difference]) -> None:
    """Write all but the terms themselves: entry terms, notes and relations."""
    row_differences = []
    added_edges = []
    removed_edges = []
    for difference in differences:
        if difference.is_relation:
            if difference.after:
                added_edges.append(row_to_edge(difference.after))
            if difference.before:
                removed_edges.append(row_to_edge(difference.before))
        elif not difference.is_term:
            row_differences.append(difference)

    for difference in sorted(row_differences, key=_get_write_order):
        if difference.after is None:
            difference.table.stored.filter(pk=difference.row["id"]).delete()
        elif difference.before is None:
            difference.table.model(**difference.row).save(force_insert=True)
        else:
            _save_new_values(difference)
    change_relations(add=added_edges, remove=removed_edges)
    renumbered_ids = []
    for difference in differences:
        if difference.is_term and difference.after and "tree_numbers" in difference.altered_columns:
            renumbered_ids.append(difference.row["id"])
    if renumbered_ids:
        refresh_postings(renumbered_ids)


def row_to_edge(row: TableRow) -> Edge:
    return Edge(row["source_id"], row["kind"], row["target_id"])


def edge_to_row(edge: Edge) -> TableRow:
    return {"source_id": edge.source, "kind": edge.kind, "target_id": edge.target}


def _get_write_order(difference: Difference) -> int:
    """Sort removals first and additions last, so that no row breaks a unique constraint."""
    if difference.after is None:
        return 0
    if difference.before is None:
        return 2
    return 1


def _get_new_values(difference: Difference) -> TableRow:
    return {column: difference.row[column] for column in difference.altered_columns}


def _save_new_values(difference: Difference) -> None:
    instance = difference.table.stored.get(pk=difference.row["id"])
    for column, value in _get_new_values(difference).items():
        setattr(instance, column, value)
    instance.save()
