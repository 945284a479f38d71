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
DATA = Path(__file__).with_name("data")


def sample_thesaurus() -> Thesaurus:
    """Its URIs tell the sample's terms from any that a curator adds beside them."""
    text = b"".join(path.read_bytes() for path in sorted(DATA.glob("*.txt")))
    thesaurus = tagged.read(Source(text, "utf-8"))
    for concept in thesaurus.concepts.values():
        concept.uri = f"{URI}:{quote(concept.label)}"
    return thesaurus


def rows(name: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in (DATA / name).read_bytes().splitlines()]
