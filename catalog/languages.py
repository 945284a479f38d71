"""Language tags: checking, comparing and naming them."""

from functools import lru_cache

import icu
import langcodes

from catalog.errors import Refusal

MAX_TAG_LENGTH = 35


@lru_cache(maxsize=1000)
def is_valid_tag(tag: str) -> bool:
    """Return whether the tag is well formed, and each of its parts is in IANA's registry."""
    return 0 < len(tag) <= MAX_TAG_LENGTH and tag.isascii() and langcodes.tag_is_valid(tag)


@lru_cache(maxsize=1000)
def normalize_tag(tag: str) -> str:
    """Return the usual spelling of a tag: en-GB for EN_gb, and de for ger."""
    if is_valid_tag(tag):
        return langcodes.Language.get(tag).to_tag()
    return tag.lower()


def clean_tag(tag: str) -> str:
    """Return the usual spelling of a tag that a person typed, or refuse it."""
    if not is_valid_tag(tag):
        raise Refusal(f"“{tag}” is not a language code, such as en, fi or pt-BR.")
    return normalize_tag(tag)


def get_base_language(tag: str) -> str:
    """Return the language without its region or script: en for en-GB."""
    return normalize_tag(tag).partition("-")[0]


def is_same_language(tag: str, other: str) -> bool:
    return get_base_language(tag) == get_base_language(other)


def get_language_name(tag: str) -> str:
    """Return the language's name in English, or the tag itself if it has none."""
    if not is_valid_tag(tag):
        return tag
    return str(icu.Locale(normalize_tag(tag)).getDisplayName(icu.Locale("en"))) or tag
