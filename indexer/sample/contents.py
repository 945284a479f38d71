"""The sample's data files.

`general.txt` holds the clusters of Horvath 1967, Figure 1, and `polymers.txt` the terms of
Kokoropoulos and Kanakkanatt 1968, Appendix B. The other terms and all the reports are invented.

`structures.jsonl` holds real citations: the 30 entries of Allen 1979, Figures 1 to 6, with such
authors as can be read there. The compound's name stands for the title, and the terms are ours.
The three newest have none, so that the indexers' queue has something in it.
"""

import json
from pathlib import Path
from typing import Any
from urllib.parse import quote

from catalog.formats.thesaurus import tagged
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.source import Source

SLUG = "sample"
URI = "urn:dualdex:sample"
DATA_DIR = Path(__file__).with_name("data")


def read_sample_thesaurus() -> Thesaurus:
    """Return the sample's thesaurus, with URIs that tell its terms from any that curators add."""
    text = b"".join(path.read_bytes() for path in sorted(DATA_DIR.glob("*.txt")))
    thesaurus = tagged.read(Source(text, "utf-8"))
    for concept in thesaurus.concepts.values():
        concept.uri = f"{URI}:{quote(concept.label)}"
    return thesaurus


def read_records(name: str) -> list[dict[str, Any]]:
    """Return the objects in one of the sample's JSON Lines files."""
    lines = (DATA_DIR / name).read_bytes().splitlines()
    return [json.loads(line) for line in lines]
