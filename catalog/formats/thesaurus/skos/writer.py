"""Writes facts as RDF statements."""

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
    """Writes new statements in the manner of the file that they join."""

    scheme: str
    language: str  # For texts that have none of their own. Empty if the file used no tags.
    uses_xl: bool = False

    def express(self, fact: Fact) -> Iterator[Triple]:
        """Yield the statements that say the fact."""
        node, kind, value, _ = fact
        if kind in names.RELATIONS:
            yield node, names.RELATIONS[kind], value
            if kind in names.INVERSES:
                yield value, names.INVERSES[kind], node
        elif kind in names.LABELS and self.uses_xl:
            yield from self.xl_label(fact)
        elif kind in _TEXTS:
            yield node, _TEXTS[kind], self._make_value(fact)
        elif kind in names.FLAGS:
            yield node, names.FLAGS[kind], names.TRUE
        elif kind == "replaced_by":
            yield node, names.REPLACED_BY, value
        else:
            yield from self._express_setting(fact)

    def xl_label(self, fact: Fact) -> list[Triple]:
        """Return the statements of a SKOS-XL label, first the one that links it to its concept."""
        label = _make_blank_node(*fact)
        return [
            (fact.node, names.XL_LABELS[fact.kind], label),
            (label, names.TYPE, names.XL_LABEL),
            (label, names.LITERAL_FORM, self._make_value(fact)),
        ]

    def compound(self, whole: Fact, part_labels: Collection[str]) -> Iterator[Triple]:
        """Yield the ISO 25964 statements of a compound reference."""
        equivalence = _make_blank_node("equivalence", whole.kind, whole.value, whole.language)
        split_term = _make_blank_node("split", whole.kind, whole.value, whole.language)
        yield equivalence, names.TYPE, expand("isothes:CompoundEquivalence")
        yield equivalence, names.PLUS_UF, split_term
        for label in part_labels:
            yield equivalence, names.PLUS_USE, label
        yield split_term, names.TYPE, expand("isothes:SplitNonPreferredTerm")
        yield split_term, names.LITERAL_FORM, self._make_value(whole)

    def _make_value(self, fact: Fact) -> str:
        if fact.kind in names.DETAILS or fact.kind == "entry_code":
            return make_literal(fact.value)
        return make_literal(fact.value, fact.language or self.language)

    def _express_setting(self, fact: Fact) -> Iterator[Triple]:
        yield self.scheme, names.TYPE, names.SCHEME
        if fact.kind == "language":
            yield self.scheme, names.LANGUAGE, make_literal(fact.value)
        elif fact.kind == "hierarchical_notation":
            yield self.scheme, names.HIERARCHICAL_NOTATION, names.TRUE
        elif fact.kind == "decimal_notation":
            yield self.scheme, names.DECIMAL_NOTATION, names.TRUE
        else:
            predicate, columns = names.LISTS[fact.kind]
            row = _make_blank_node(self.scheme, *fact)
            yield self.scheme, predicate, row
            for column, text in zip(columns, fact.value.split("\t"), strict=True):
                if text:
                    yield row, column, make_literal(text)


def _make_blank_node(*parts: str) -> str:
    """Return a blank node whose name depends on the parts alone, so that exports are stable."""
    return f"_:n{sha256(repr(parts).encode()).hexdigest()[:20]}"
