"""Loads the sample library through the ordinary imports."""

import json
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from catalog.accounts.models import User
from catalog.documents.importing.importer import import_documents
from catalog.documents.importing.options import ImportOptions
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.formats.documents.readers import read_documents
from catalog.thesaurus.editing.presets import add_ejc_roles, add_horvath_sections
from catalog.thesaurus.importing.importer import store_thesaurus
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.lookup import look_up
from indexer.sample.contents import SLUG, URI, read_records, read_sample_thesaurus
from indexer.sample.removal import is_loaded
from sdi.distribution import distribute
from sdi.models import Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import WeightedTerm, require_valid_terms
from sdi.queries import get_due_documents

_DESCRIPTION = (
    "Terms from Horvath 1967 and from Kokoropoulos and Kanakkanatt 1968, "
    "with others invented for the sample's reports."
)


@transaction.atomic
def load_sample(owner: User | None) -> None:
    """Load the sample's terms, documents and profiles. With no owner it has no profiles."""
    if is_loaded():
        raise Refusal("The sample library is already loaded.")
    others_are_due = get_due_documents(timezone.now()).exists()
    vocabulary = _load_vocabulary()
    # Profiles come first, as one is told only of what arrives after it.
    if owner:
        _load_profiles(owner, vocabulary)
    _load_documents(owner)
    # The library's own documents wait for its own run of `distribute`.
    if not others_are_due:
        distribute()


def _load_vocabulary() -> Vocabulary:
    # An earlier removal may have left the vocabulary behind, with the terms that were in use.
    if Vocabulary.objects.filter(slug=SLUG).exclude(uri=URI).exists():
        raise Refusal(f"The library has a vocabulary “{SLUG}” of its own. Change its slug first.")
    details = {
        "name": "Sample",
        "description": _DESCRIPTION,
        "is_sample": True,
        "hierarchical_notation": True,
    }
    vocabulary, _ = Vocabulary.objects.update_or_create(slug=SLUG, uri=URI, defaults=details)
    add_horvath_sections(vocabulary)
    add_ejc_roles(vocabulary)
    store_thesaurus(read_sample_thesaurus(), vocabulary)
    return vocabulary


def _load_profiles(owner: User, vocabulary: Vocabulary) -> None:
    for record in read_records("profiles.jsonl"):
        weighted_terms = []
        for term_record in record.pop("terms"):
            terms = require_valid_terms(look_up(term_record["term"], vocabulary))
            role = term_record.get("role", "")
            weighted_terms.append(WeightedTerm(terms, term_record["weight"], role))
        save_profile(Profile(owner=owner, is_sample=True, **record), weighted_terms)


def _load_documents(owner: User | None) -> None:
    records = _read_new_structures() + _read_reports()
    # One a week up to today, so that the bulletin and the chart of growth have something to show.
    for weeks_ago, record in enumerate(reversed(records)):
        record["accessioned"] = str(timezone.localdate() - timedelta(weeks=weeks_ago))
    lines = map(json.dumps, records)
    file = read_documents("Sample library", "\n".join(lines).encode())
    import_documents([file], ImportOptions(vocabulary=SLUG, is_sample=True, started_by=owner))


def _read_new_structures() -> list[dict[str, Any]]:
    """Return the crystal structures whose reference codes are not yet in the library."""
    structures = read_records("structures.jsonl")
    taken = _find_taken_accessions(structures)
    return [structure for structure in structures if structure["accession"] not in taken]


def _read_reports() -> list[dict[str, Any]]:
    """Return the reports. If any of their numbers is taken, all get the next free numbers."""
    reports = read_records("reports.jsonl")
    if _find_taken_accessions(reports):
        for report in reports:
            del report["accession"]
    return reports


def _find_taken_accessions(records: list[dict[str, Any]]) -> set[str]:
    accessions = [record["accession"] for record in records]
    documents = Document.objects.filter(accession__among=accessions)
    return set(documents.values_list("accession", flat=True))
