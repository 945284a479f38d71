"""Fills a document's only compound with the identifiers that an import kept in `extra`."""

from typing import Any

from django.db import migrations
from django.db.models import Count

from catalog.chemistry import identifiers
from catalog.formats.tables import column_key

CAS_LABELS = ("cas", "casno", "casnr", "casnumber", "casrn", "casregistrynumber")
INCHIKEY_LABELS = ("inchikey", "standardinchikey", "stdinchikey")
SMILES_LABELS = ("isomericsmiles", "smiles", "canonicalsmiles")


def find_identifiers(extra: dict[str, Any]) -> dict[str, str]:
    found: dict[str, str] = {}
    for label, note in extra.items():
        key = column_key(label)
        text = str(note).strip()
        if key in CAS_LABELS:
            number = identifiers.normalize_cas(text)
            if identifiers.find_cas_numbers(number):
                found.setdefault("cas", number)
        elif key in INCHIKEY_LABELS:
            inchikey = identifiers.normalize_inchikey(text)
            if inchikey and not identifiers.get_inchikey_error(inchikey):
                found.setdefault("inchikey", inchikey)
        elif key in SMILES_LABELS and text and not identifiers.get_smiles_error(text):
            found.setdefault("smiles", text)
    return found


def fill_identifiers(apps: Any, editor: Any) -> None:
    documents = apps.get_model("documents", "Document").objects.order_by()
    compounds = apps.get_model("documents", "Compound").objects
    amendments = apps.get_model("documents", "Amendment").objects
    alone = compounds.order_by().values("document").annotate(count=Count("pk")).filter(count=1)
    rows = documents.filter(pk__in=alone.values("document")).values_list("pk", "extra")
    for pk, extra in list(rows):
        found = find_identifiers(extra) if isinstance(extra, dict) else {}
        if not found:
            continue
        # Where an indexer has edited the compound, the notes may describe another one.
        differences = amendments.filter(document=pk).values_list("difference", flat=True)
        if not any("compounds" in difference.get("fields", {}) for difference in differences):
            compounds.filter(document=pk, cas="", inchikey="", smiles="").update(**found)


class Migration(migrations.Migration):
    dependencies = [("documents", "0012_compound_identifiers")]
    operations = [migrations.RunPython(fill_identifiers, migrations.RunPython.noop)]
