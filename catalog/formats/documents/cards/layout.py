"""The columns of Horvath's three document cards, counted from 1 as the paper does."""


def columns(first: int, last: int) -> slice:
    return slice(first - 1, last)


def width(field: slice) -> int:
    return int(field.stop - field.start)


CARD_WIDTH = 80

# The index card.
SECTION = columns(2, 2)
TERM = columns(3, 56)
ROLE = columns(60, 61)
LINK = columns(62, 62)
INDEXED_ACCESSION = columns(64, 71)

# Both cards of the bibliography.
KIND = columns(1, 1)
ACTION = columns(2, 2)
ACCESSION = columns(72, 79)

# The values of KIND.
BIBLIOGRAPHIC = "1"
TITLE_OR_ABSTRACT = "2"

# The values of ACTION.
DELETE = "1"
ADD = "2"

# The bibliographic card.
AUTHORS = columns(3, 56)
MONTH = columns(57, 58)
YEAR = columns(59, 60)
PROJECT = columns(62, 67)
TYPE = columns(70, 70)

# The title and abstract card. The paper leaves open where a title ends: see `horvath`.
TEXT = columns(3, 69)
SEQUENCE = columns(70, 71)
TITLE_CARDS = range(1, 10)
ABSTRACT_CARDS = range(11, 100)
# The last column is left blank, because a full card may have been cut in the middle of a word.
WRAPPED_WIDTH = width(TEXT) - 1

CENTURY = 1900
