"""Making the thesaurus differ in the given ways: a planned change, or a recorded one reversed."""

from collections.abc import Sequence

from catalog.thesaurus.editing.relations import Edge, change_relations
from catalog.thesaurus.history.snapshots import Difference, TableRow
from catalog.thesaurus.models import Relation, Term


def write_terms(differences: Sequence[Difference]) -> None:
    """Add and alter terms. Deleting comes last, when nothing holds them any more."""
    written = [each for each in differences if each.table.model is Term and each.after]
    # A short code that passes from one term to another must be free first.
    recoded = [each.row["id"] for each in written if "short_code" in each.altered_columns]
    Term.objects.filter(pk__among=recoded).update(short_code="")
    for each in written:
        if each.before is None:
            Term(**each.row).save(force_insert=True)
        elif {"label", "file_as", "section_id", "retired"}.isdisjoint(each.altered_columns):
            Term.objects.filter(pk=each.row["id"]).update(**_new_values(each))
        else:
            _alter(each)
            for entry in Term.objects.get(pk=each.row["id"]).entry_terms.all():
                entry.save()  # It files by the rule of its term's section.


def write_clusters(differences: Sequence[Difference]) -> None:
    rows = [each for each in differences if each.table.model not in (Term, Relation)]
    # In this order, so that no row meets its own predecessor in a unique constraint.
    for each in sorted(rows, key=lambda each: (each.after is not None, each.before is None)):
        if each.after is None:
            each.table.stored.filter(pk=each.row["id"]).delete()
        elif each.before is None:
            each.table.model(**each.row).save(force_insert=True)
        else:
            _alter(each)
    relations = [each for each in differences if each.table.model is Relation]
    change_relations(
        add=[row_to_edge(each.after) for each in relations if each.after],
        remove=[row_to_edge(each.before) for each in relations if each.before],
    )


def row_to_edge(row: TableRow) -> Edge:
    return Edge(row["source_id"], row["kind"], row["target_id"])


def _new_values(difference: Difference) -> TableRow:
    return {column: difference.row[column] for column in difference.altered_columns}


def _alter(difference: Difference) -> None:
    stored = difference.table.stored.get(pk=difference.row["id"])
    for column, value in _new_values(difference).items():
        setattr(stored, column, value)
    stored.save()
