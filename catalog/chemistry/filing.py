"""The chemical filing rule: CHEMSORT (Burnside, Craig and Guthrie 1983), refined.

A name files letter by letter under its words. Locants and italic prefixes only settle ties.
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
    """The two keys as the paper prints them: DIMETHYLBENZENE and 12."""
    found = _headings(name, prefixes)
    return FilingKeys("".join(h.primary for h in found), "".join(h.secondary for h in found))


def get_initial(name: str, prefixes: Prefixes = PREFIXES) -> str:
    """The letter that the name files under; "#" if it has none."""
    letter = _headings(name, prefixes)[0].primary[:1]
    return letter if letter.isalpha() else "#"


def make_sort_key(name: str, prefixes: Prefixes = PREFIXES, *, file_as: str = "") -> bytes:
    """The key to store: `whole_key`, cut to fit an index, and still one of its own."""
    key = make_full_key(name, prefixes, file_as=file_as)
    if len(key) <= MAX_KEY_BYTES:
        return key
    return key[: MAX_KEY_BYTES - _DIGEST_BYTES] + blake2b(key, digest_size=_DIGEST_BYTES).digest()


def sort_names(text: str, prefixes: Prefixes = PREFIXES) -> list[tuple[str, FilingKeys]]:
    """Names, one a line, in order. After a tab may stand the text to file a name as."""
    rows = [line.strip().partition("\t") for line in text.split("\n") if line.strip()]
    names = [(name.strip(), file_as.strip()) for name, _, file_as in rows]
    names.sort(key=lambda row: make_full_key(row[0], prefixes, file_as=row[1]))
    return [(name, make_keys(file_as or name, prefixes)) for name, file_as in names]


def make_full_key(name: str, prefixes: Prefixes = PREFIXES, *, file_as: str = "") -> bytes:
    """Bytes that compare in filing order. `file_as` puts the name where that text would go."""
    filed = file_as or name
    text, asides = split_asides(normalize_name(filed))
    key = _order(text, prefixes) + b"\x01" + (_order(asides, prefixes) if asides else b"")
    # The text itself breaks ties, so that the order never depends on which came first.
    return key + f"\x00{filed.lower()}\x00{name}".encode(errors="surrogatepass")


def _order(text: str, prefixes: Prefixes) -> bytes:
    return b"".join([heading.order for heading in split_headings(text, prefixes)])


def _headings(name: str, prefixes: Prefixes) -> list[FilingHeading]:
    return split_headings(split_asides(normalize_name(name))[0], prefixes)
