"""Finds or makes a vocabulary by its slug, and keeps its list of roles."""

from collections.abc import Iterable

from django.core.validators import slug_re

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Role, Vocabulary


def get_vocabulary(slug: str) -> Vocabulary:
    """Return the vocabulary with this slug. Only the default one is made if it is missing."""
    if slug == DEFAULT_VOCABULARY:
        return ensure_vocabulary(slug)
    vocabulary = Vocabulary.objects.filter(slug=slug).first()
    if vocabulary is None:
        slugs = ", ".join(Vocabulary.objects.values_list("slug", flat=True)) or "none"
        raise Refusal(f"There is no vocabulary “{slug}”. The library has: {slugs}.")
    return vocabulary


def ensure_vocabulary(slug: str = DEFAULT_VOCABULARY, language: str = "en") -> Vocabulary:
    """Return the vocabulary with this slug, and make it if it is missing."""
    if not slug_re.match(slug) or len(slug) > 50:
        raise Refusal(f"“{slug}” cannot name a vocabulary: use up to 50 letters, digits, - and _.")
    defaults = {"name": slug.replace("-", " ").capitalize(), "language": language}
    vocabulary, _ = Vocabulary.objects.get_or_create(slug=slug, defaults=defaults)
    return vocabulary


def get_role_codes(vocabulary_id: int) -> dict[str, str]:
    """Return the vocabulary's role codes, by their match keys."""
    codes = Role.objects.filter(vocabulary=vocabulary_id).values_list("code", flat=True)
    return {words.match_key(code): code for code in codes}


def add_missing_roles(vocabulary_id: int, codes: Iterable[str]) -> list[str]:
    """Add the roles that the vocabulary lacks. Return their codes, for an import to report."""
    stored_codes = get_role_codes(vocabulary_id)
    missing_codes = {}
    for code in codes:
        if not code:
            continue
        match_key = words.match_key(code)
        if match_key not in stored_codes:
            missing_codes[match_key] = code
    added = sorted(missing_codes.values(), key=words.filing_key)
    Role.objects.bulk_create(Role(vocabulary_id=vocabulary_id, code=code) for code in added)
    return added
