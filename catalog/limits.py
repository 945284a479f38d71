"""Limits on the size and rate of input. Each is well above real use.

The manual lists them in docs/administration/safety.md.
"""

from datetime import timedelta

MEGABYTE = 2**20

LARGEST_UPLOAD = 500 * MEGABYTE
LARGEST_FILE = 2000 * MEGABYTE  # Named in a command.
LARGEST_FORM = 10 * MEGABYTE  # Without its files.
MOST_FORM_FIELDS = 20_000  # A cluster or a heavily indexed document is one form with many rows.

LARGEST_UNPACKED = 300 * MEGABYTE
MOST_CELLS = 20_000_000
MOST_SPARSE_CELLS = 1_000_000  # Spanned by sheets that are nearly empty.
MOST_REPEATED_CELLS = 1_000_000  # Copies that a workbook does not write out.
LARGEST_REPEATED_TEXT = 50 * MEGABYTE
MOST_XML_GROWTH = 20  # Times the file's size, through its entities.
LONGEST_BIBTEX_JOIN = 100_000  # A value put together with #.

MOST_FILES_AT_ONCE = 200  # In one form.
# For reading the text of one attached file.
LONGEST_FILE_TEXT = 30_000_000  # Characters: some ten thousand pages.
MEMORY_PER_FILE = 2000 * MEGABYTE
SECONDS_PER_PAGE = 120
SECONDS_PER_FILE = 3600

DEEPEST_JSON = 100
DEEPEST_XML = 100
DEEPEST_TRIPLE = 100  # Within a triple, in Turtle.
DEEPEST_BIBTEX = 50
DEEPEST_QUERY = 30
DEEPEST_FORMULA = 8

LONGEST_QUERY = 5000
LONGEST_FORMULA = 400
LONGEST_SMILES = 5000
LONGEST_SUBSTRUCTURE = 500

SIGN_IN_FAILURES = 5  # For one name, from one network address.
SIGN_IN_FAILURES_PER_ADDRESS = 100
SIGN_IN_PAUSE = timedelta(minutes=10)
RESETS_PER_MAILBOX = 3
RESETS_PER_ADDRESS = 20
RESET_WINDOW = timedelta(hours=1)
