"""Finding a vocabulary by its slug, and keeping its list of roles."""

from collections.abc import Iterable

from django.core.validators import slug_re

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Role, Vocabulary


def get_vocabulary(slug: str) -> Vocabulary:
    """For reading. The default vocabulary is made when first needed; any other must exist."""
    if slug == DEFAULT_VOCABULARY:
        return ensure_vocabulary(slug)
    if vocabulary := Vocabulary.objects.filter(slug=slug).first():
        return vocabulary
    known = ", ".join(Vocabulary.objects.values_list("slug", flat=True)) or "none"
    raise Refusal(f"There is no vocabulary “{slug}”. The library has: {known}.")


def ensure_vocabulary(slug: str = DEFAULT_VOCABULARY, language: str = "en") -> Vocabulary:
    if not slug_re.match(slug) or len(slug) > 50:
        raise Refusal(f"“{slug}” cannot name a vocabulary: use up to 50 letters, digits, - and _.")
    defaults = {"name": slug.replace("-", " ").capitalize(), "language": language}
    return Vocabulary.objects.get_or_create(slug=slug, defaults=defaults)[0]


def get_role_codes(vocabulary_id: int) -> dict[str, str]:
    """The vocabulary's role codes, by the match key of what may be typed for them."""
    codes = Role.objects.filter(vocabulary=vocabulary_id).values_list("code", flat=True)
    return {words.match_key(code): code for code in codes}


def add_missing_roles(vocabulary_id: int, codes: Iterable[str]) -> list[str]:
    """Returns those that were added, so that an import can say so."""
    known = get_role_codes(vocabulary_id)
    missing = {words.match_key(code): code for code in codes if code}
    added = sorted(
        (code for key, code in missing.items() if key not in known), key=words.filing_key
    )
    Role.objects.bulk_create(Role(vocabulary_id=vocabulary_id, code=code) for code in added)
    return added
