"""The statements that express a fact."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from hashlib import sha256

from catalog.formats.thesaurus.skos import names
from catalog.formats.thesaurus.skos.facts import Fact
from catalog.formats.thesaurus.skos.graphs import Triple, make_literal
from catalog.formats.thesaurus.skos.names import expand

_TEXTS = names.LABELS | names.NOTES | names.DETAILS | {"entry_code": names.ENTRY_CODE}


@dataclass
class StatementWriter:
    """New statements follow the habits of the file that they join."""

    scheme: str
    language: str  # For texts that have none of their own. Empty if the file used no tags.
    uses_xl: bool = False

    def express(self, fact: Fact) -> Iterator[Triple]:
        node, kind, value, _ = fact
        if kind in names.RELATIONS:
            yield node, names.RELATIONS[kind], value
            if kind in names.INVERSES:
                yield value, names.INVERSES[kind], node
        elif kind in names.LABELS and self.uses_xl:
            yield from self.xl_label(fact)
        elif kind in _TEXTS:
            yield node, _TEXTS[kind], self._literal(fact)
        elif kind in names.FLAGS:
            yield node, names.FLAGS[kind], names.TRUE
        elif kind == "replaced_by":
            yield node, names.REPLACED_BY, value
        else:
            yield from self._setting(fact)

    def xl_label(self, fact: Fact) -> list[Triple]:
        label = _blank(*fact)
        return [
            (fact.node, names.XL_LABELS[fact.kind], label),
            (label, names.TYPE, names.XL_LABEL),
            (label, names.LITERAL_FORM, self._literal(fact)),
        ]

    def compound(self, whole: Fact, part_labels: Collection[str]) -> Iterator[Triple]:
        equivalence, split = (_blank(role, *whole[1:]) for role in ("equivalence", "split"))
        yield equivalence, names.TYPE, expand("isothes:CompoundEquivalence")
        yield equivalence, names.PLUS_UF, split
        yield from ((equivalence, names.PLUS_USE, label) for label in part_labels)
        yield split, names.TYPE, expand("isothes:SplitNonPreferredTerm")
        yield split, names.LITERAL_FORM, self._literal(whole)

    def _literal(self, fact: Fact) -> str:
        has_language = fact.kind not in _TEXTS or fact.kind in names.LABELS | names.NOTES
        return make_literal(fact.value, (fact.language or self.language) if has_language else "")

    def _setting(self, fact: Fact) -> Iterator[Triple]:
        yield self.scheme, names.TYPE, names.SCHEME
        if fact.kind == "language":
            yield self.scheme, names.LANGUAGE, make_literal(fact.value)
        elif fact.kind == "hierarchical_notation":
            yield self.scheme, names.HIERARCHICAL_NOTATION, names.TRUE
        else:
            predicate, columns = names.LISTS[fact.kind]
            row = _blank(self.scheme, *fact)
            yield self.scheme, predicate, row
            cells = zip(columns, fact.value.split("\t"), strict=True)
            yield from ((row, column, make_literal(text)) for column, text in cells if text)


def _blank(*parts: str) -> str:
    return f"_:n{sha256(repr(parts).encode()).hexdigest()[:20]}"
