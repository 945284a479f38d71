"""Accession numbers given in sequence."""

from collections.abc import Collection, Iterator
from itertools import count

from catalog import words
from catalog.documents.models import Document


def next_accessions(reserved: Collection[str] = ()) -> Iterator[str]:
    """The numbers after the highest plain one in use. Call it inside the writing transaction."""
    # Numbers file before letters and by value, so the highest is at the end of their range.
    numbered = Document.objects.filter(accession_key__lt=words.filing_key("a")[:1])
    highest_first = numbered.order_by("-accession_key").values_list("accession", flat=True)
    plain = (int(text) for text in highest_first.iterator(100) if text.isascii() and text.isdigit())
    numbers = map(str, count(next(plain, 0) + 1))
    return (number for number in numbers if number not in reserved)
