"""Loading the sample library through the ordinary imports, and removing it again."""

import json
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from catalog.accounts.models import User
from catalog.documents.importing.importer import import_documents
from catalog.documents.importing.options import Options
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.formats.documents.reading import read_documents
from catalog.thesaurus.importing.storing import store
from catalog.thesaurus.lookup import look_up
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.presets import add_ejc_roles, add_horvath_sections
from indexer.sample.contents import SLUG, URI, rows, sample_thesaurus
from indexer.sample.removal import Removal, is_loaded, plan_removal
from sdi.distribution import distribute
from sdi.interests import Interest, valid_terms
from sdi.models import Profile
from sdi.profiles import save_profile
from sdi.queries import documents_due

_DESCRIPTION = (
    "Terms from Horvath 1967 and from Kokoropoulos and Kanakkanatt 1968, "
    "with others invented for the sample's reports."
)


@transaction.atomic
def load_sample(owner: User | None) -> None:
    """With no owner there are no profiles, and so no notices."""
    if is_loaded():
        raise Refusal("The sample library is already loaded.")
    others_are_due = documents_due(timezone.now()).exists()
    vocabulary = _load_vocabulary()
    # Profiles come first, as one is told only of what arrives after it.
    if owner:
        _load_profiles(owner, vocabulary)
    _load_documents(owner)
    # The library's own documents wait for its own run of `distribute`.
    if not others_are_due:
        distribute()


@transaction.atomic
def remove_sample() -> Removal:
    """Returns what went, and what was kept for the library's own work."""
    if not is_loaded():
        raise Refusal("The sample library is not loaded.")
    removal = plan_removal()
    removal.carry_out()
    return removal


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
    store(sample_thesaurus(), vocabulary)
    return vocabulary


def _load_profiles(owner: User, vocabulary: Vocabulary) -> None:
    for row in rows("profiles.jsonl"):
        interests = [
            Interest(
                valid_terms(look_up(line["term"], vocabulary)), line["weight"], line.get("role", "")
            )
            for line in row.pop("terms")
        ]
        save_profile(Profile(owner=owner, is_sample=True, **row), interests)


def _load_documents(owner: User | None) -> None:
    reports = rows("reports.jsonl")
    if Document.objects.filter(accession__among=[each["accession"] for each in reports]).exists():
        for report in reports:
            del report["accession"]  # So they take the next free numbers.
    structures = {each["accession"]: each for each in rows("structures.jsonl")}
    held = Document.objects.filter(accession__among=structures).values_list("accession", flat=True)
    for reference_code in held:
        del structures[reference_code]
    records = [*structures.values(), *reports]
    # One a week up to today, so that the bulletin and the chart of growth have something to show.
    for weeks_ago, record in enumerate(reversed(records)):
        record["accessioned"] = str(timezone.localdate() - timedelta(weeks=weeks_ago))
    lines = map(json.dumps, records)
    file = read_documents("Sample library", "\n".join(lines).encode())
    import_documents([file], Options(vocabulary=SLUG, is_sample=True, started_by=owner))
