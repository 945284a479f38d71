"""Accession numbers given in sequence."""

from collections.abc import Collection, Iterator
from itertools import count

from catalog import words
from catalog.documents.models import Document, Merge


def generate_accessions(reserved: Collection[str] = ()) -> Iterator[str]:
    """Return the numbers after the highest plain one in use, less the reserved ones.

    Call this inside the transaction that uses them.
    """
    numbers = map(str, count(_find_highest_number() + 1))
    # The number of a merged document still leads to the survivor.
    merged = set(Merge.objects.values_list("old_accession", flat=True))
    return (number for number in numbers if number not in reserved and number not in merged)


def _find_highest_number() -> int:
    # Numbers file before letters and by value, so the highest is at the end of their range.
    numbered = Document.objects.filter(accession_key__lt=words.filing_key("a")[:1])
    highest_first = numbered.order_by("-accession_key").values_list("accession", flat=True)
    for accession in highest_first.iterator(100):
        if accession.isascii() and accession.isdigit():
            return int(accession)
    return 0
