"""Finds MeSH that is held without its tree numbers, and so posts more widely than PubMed."""

from collections.abc import Iterator

from catalog import words
from catalog.thesaurus.health.findings import Finding, VocabularySurvey
from catalog.thesaurus.models import Change, Vocabulary

# Together, these top headings are MeSH, even if it came by way of an export.
_HEADINGS = ("Stomatognathic Diseases", "Otorhinolaryngologic Diseases", "Hemic and Immune Systems")


def list_mesh_notices() -> list[str]:
    """Return what to tell the curator of each vocabulary that lacks its tree numbers."""
    return [
        _advise(vocabulary) for vocabulary in Vocabulary.objects.all() if _lacks_numbers(vocabulary)
    ]


def find_mesh_without_numbers(survey: VocabularySurvey) -> Iterator[Finding]:
    if _lacks_numbers(survey.vocabulary):
        yield Finding(_advise(survey.vocabulary), ())


def _lacks_numbers(vocabulary: Vocabulary) -> bool:
    terms = vocabulary.terms.all()
    # Imports that could not be undone are those from before tree numbers were stored.
    imports = Change.objects.filter(
        description=f"Imported MeSH tree file into {vocabulary}", can_be_undone=False
    )
    headings = terms.filter(match_key__in=[words.match_key(label) for label in _HEADINGS])
    if not imports.exists() and headings.count() < len(_HEADINGS):
        return False
    return terms.exists() and not terms.exclude(tree_numbers="").exists()


def _advise(vocabulary: Vocabulary) -> str:
    return (
        f"“{vocabulary}” holds MeSH without its tree numbers, so some headings find documents "
        f"that PubMed would not. Import the MeSH file again into “{vocabulary.slug}”: "
        "documents, profiles and local terms are kept."
    )
