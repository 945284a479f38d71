"""A change to a document's compounds, as its history words it."""

from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import Any

CAPTIONS = {
    "name": "name",
    "synonyms": "synonyms",
    "qualifier": "qualifier",
    "formula": "formula",
    "classified": "classified residues",
    "basic_class": "basic class",
    "cross_classes": "cross-reference classes",
    "keywords": "keywords",
}

CompoundValues = dict[str, Any]


def describe_compound_changes(
    before: list[CompoundValues], after: list[CompoundValues], shown: Callable[[Any], str]
) -> Iterator[str]:
    gone = [each for each in before if each not in after]
    come = [each for each in after if each not in before]
    if not gone and not come:
        yield "Compounds: reordered" if len(before) == len(after) else "Compounds: repeats changed"
    for old, new in zip_longest(gone, come):
        if old and new and any(old[key] and old[key] == new[key] for key in ("name", "formula")):
            for key, caption in CAPTIONS.items():
                if old[key] != new[key]:
                    was, now = (_value(key, each[key], shown) for each in (old, new))
                    yield f"Compound {new['name'] or new['formula']}, {caption}: {was} → {now}"
            continue
        for verb, each in (("Removed", old), ("Added", new)):
            if each:
                yield f"{verb} compound: {', '.join(filter(None, [each['name'], each['formula']]))}"


def _value(key: str, value: Any, shown: Callable[[Any], str]) -> str:
    return "by default" if key in ("classified", "keywords") and not value else shown(value)
