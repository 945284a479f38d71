"""The chemical filing rule: CHEMSORT (Burnside, Craig and Guthrie 1983), refined.

A name files letter by letter under its words. Locants and italic prefixes only break ties.
"""

from hashlib import blake2b
from typing import NamedTuple

from catalog.chemistry.filing_headings import FilingHeading, split_headings
from catalog.chemistry.filing_prefixes import PREFIXES, Prefixes
from catalog.chemistry.filing_text import normalize_name, split_asides
from catalog.words import MAX_KEY_BYTES

_DIGEST_BYTES = 8


class FilingKeys(NamedTuple):
    primary: str
    secondary: str


def make_keys(name: str, prefixes: Prefixes = PREFIXES) -> FilingKeys:
    """Return the two keys as the paper prints them: DIMETHYLBENZENE and 12."""
    headings = _read_headings(name, prefixes)
    primary = "".join(heading.primary for heading in headings)
    secondary = "".join(heading.secondary for heading in headings)
    return FilingKeys(primary, secondary)


def get_initial(name: str, prefixes: Prefixes = PREFIXES) -> str:
    """Return the letter that the name files under, or "#" if it has none."""
    first_heading = _read_headings(name, prefixes)[0]
    letter = first_heading.primary[:1]
    return letter if letter.isalpha() else "#"


def make_sort_key(name: str, prefixes: Prefixes = PREFIXES, *, file_as: str = "") -> bytes:
    """Return the filing key to store, which is short enough for a database index.

    A key that has to be cut ends in a digest of the full key, so that it stays unique.
    """
    key = make_full_key(name, prefixes, file_as=file_as)
    if len(key) <= MAX_KEY_BYTES:
        return key
    digest = blake2b(key, digest_size=_DIGEST_BYTES).digest()
    return key[: MAX_KEY_BYTES - _DIGEST_BYTES] + digest


def sort_names(text: str, prefixes: Prefixes = PREFIXES) -> list[tuple[str, FilingKeys]]:
    """Return the names in the text, with their keys, in filing order.

    Each line holds one name. After a tab may stand the text to file it as.
    """
    names = []
    for line in text.split("\n"):
        name, _, file_as = line.strip().partition("\t")
        if name:
            names.append((name.strip(), file_as.strip()))
    names.sort(key=lambda pair: make_full_key(pair[0], prefixes, file_as=pair[1]))
    return [(name, make_keys(file_as or name, prefixes)) for name, file_as in names]


def make_full_key(name: str, prefixes: Prefixes = PREFIXES, *, file_as: str = "") -> bytes:
    """Return bytes that compare in filing order.

    `file_as` puts the name where that text would go.
    """
    filed_as = file_as or name
    text, asides = split_asides(normalize_name(filed_as))
    key = _encode_headings(text, prefixes) + b"\x01"
    if asides:
        key += _encode_headings(asides, prefixes)
    # The text itself breaks ties, so that the order never depends on which came first.
    return key + f"\x00{filed_as.lower()}\x00{name}".encode(errors="surrogatepass")


def _encode_headings(text: str, prefixes: Prefixes) -> bytes:
    return b"".join([heading.order for heading in split_headings(text, prefixes)])


def _read_headings(name: str, prefixes: Prefixes) -> list[FilingHeading]:
    text, _ = split_asides(normalize_name(name))
    return split_headings(text, prefixes)
