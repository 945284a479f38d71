"""The compounds part of the indexing form: one small form a compound."""

import re
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict

from catalog import words
from catalog.documents.compounds.display import ResidueDisplay, build_residue_displays
from catalog.documents.compounds.models import MAX_CLASS
from catalog.documents.compounds.name_keywords import (
    find_default_keywords,
    find_keywords_starting_with,
)
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.compounds.residues import get_formula_error, read_formula
from catalog.documents.models import Document
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import keyword_lists, solvents

_TYPING = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}
_CHOSEN = "chosen"


def _box(label: str, **attributes: str) -> forms.CharField:
    return forms.CharField(
        label=label, required=False, widget=forms.TextInput(_TYPING | attributes)
    )


class CompoundForm(forms.Form):
    """Always bound, so that a stored compound is read and checked just as a typed one is."""

    name = _box("Name")
    formula = _box("Formula", placeholder="C6H6, CuSO4·5H2O or C5 H6 N +, Cl -")
    synonyms = forms.CharField(
        label="Synonyms, one a line", required=False, widget=forms.Textarea(_TYPING | {"rows": 1})
    )
    added_keywords = _box("More keywords", placeholder="Parts of a name")
    qualifier = _box("Qualifier")
    basic_class = forms.IntegerField(
        required=False,
        min_value=0,
        max_value=MAX_CLASS,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "off"}),
    )
    cross_classes = _box("Also in classes")

    def __init__(self, data: QueryDict, key: str) -> None:
        super().__init__(data, prefix=f"compound-{key}")
        self.key, self.posted = key, data
        self.formula_may_wait = False
        for name in ("formula", "added_keywords"):  # Their readings hold their errors too.
            self.fields[name].widget.attrs["aria-describedby"] = f"id_{self.prefix}-{name}_error"

    @classmethod
    def of(cls, compound: CompoundRecord, key: str) -> "CompoundForm":
        offered = _offered(compound)
        kept = offered if compound.keywords is None else compound.keywords
        given: dict[str, Sequence[Any]] = {
            "name": [compound.name],
            "formula": [compound.formula],
            "synonyms": ["\n".join(compound.synonyms)],
            "added_keywords": [" ".join(each for each in kept if each not in offered)],
            "offered": offered,
            "kept": kept,
            "qualifier": [compound.qualifier],
            "basic_class": [] if compound.basic_class is None else [compound.basic_class],
            "cross_classes": [", ".join(map(str, compound.cross_classes))],
            "classified": compound.classified,
            "ticks": [_CHOSEN] if compound.classified else [],
        }
        data = QueryDict(mutable=True)
        for name, values in given.items():
            data.setlist(f"compound-{key}-{name}", list(map(str, values)))
        return cls(data, key)

    @cached_property
    def described(self) -> CompoundRecord:
        """What the form says, as far as that is valid."""
        self.is_valid()
        given = self.cleaned_data
        return CompoundRecord(
            name=self._text("name"),
            synonyms=self._synonyms(),
            qualifier=self._text("qualifier"),
            formula=self._text("formula"),
            classified=self._chosen_residues(),
            basic_class=given.get("basic_class"),
            cross_classes=given.get("cross_classes", []),
            keywords=self._corrected_keywords(),
        )

    @property
    def fault(self) -> str:
        return get_formula_error(self._text("formula"))

    @cached_property
    def residues(self) -> list[ResidueDisplay]:
        return build_residue_displays(self.described, solvents())

    @property
    def ticks(self) -> str:
        """Comes back with the ticks, to tell the default rule's from the indexer's own."""
        if self.described.classified:
            return _CHOSEN
        return ",".join(str(each.number) for each in self.residues if each.is_classified)

    @cached_property
    def keywords(self) -> list[tuple[str, bool]]:
        """Those that the word lists give, and whether each is kept."""
        dropped = set(self._list("offered")) - set(self._list("kept"))
        named = CompoundRecord(self._text("name"), self._synonyms())
        return [(text, text not in dropped) for text in _offered(named)]

    @property
    def more_keywords(self) -> list[str]:
        self.is_valid()
        return self.cleaned_data.get("added_keywords", [])

    def clean_formula(self) -> str:
        if self.fault and not self.formula_may_wait:
            raise forms.ValidationError(self.fault)
        return self.cleaned_data["formula"]

    def clean_added_keywords(self) -> list[str]:
        """The first letters of a keyword are enough."""
        names, added = [self._text("name"), *self._synonyms()], []
        for typed in re.findall(r"[^\s,;]+", self._text("added_keywords").lower()):
            found = [
                each.text for name in names for each in find_keywords_starting_with(typed, name)
            ]
            if not found:
                raise forms.ValidationError(
                    f"No word of the name or a synonym has “{typed}” in it."
                )
            added.append(typed if typed in found else found[0])
        if self.keywords and not added and not any(is_kept for _, is_kept in self.keywords):
            raise forms.ValidationError("A name needs a keyword: tick one, or give another.")
        return list(dict.fromkeys(added))

    def clean_cross_classes(self) -> list[int]:
        typed = re.findall(r"[^\s,;]+", self._text("cross_classes"))
        return list(dict.fromkeys(map(self.fields["basic_class"].clean, typed)))

    def clean(self) -> None:
        if self.has_changed() and not (
            self._text("name") or self._text("formula") or self._synonyms()
        ):
            self.add_error("name", "Give a name or a formula, or remove the compound.")

    def _corrected_keywords(self) -> list[str] | None:
        kept = [text for text, is_kept in self.keywords if is_kept]
        chosen = list(dict.fromkeys(kept + self.more_keywords))
        return None if set(chosen) == {text for text, _ in self.keywords} else chosen

    def _chosen_residues(self) -> list[int]:
        ticked = [each for each in self._list("classified") if re.fullmatch("[0-9]{1,4}", each)]
        if ",".join(ticked) == self._text("ticks"):
            return []
        formula = read_formula(self._text("formula"))
        return [n for n in map(int, ticked) if not formula or 0 < n <= len(formula.residues)]

    def _synonyms(self) -> list[str]:
        return list(filter(None, map(words.tidy, (self["synonyms"].data or "").splitlines())))

    def _text(self, name: str) -> str:
        return words.tidy(self.posted.get(self.add_prefix(name), ""))

    def _list(self, name: str) -> list[str]:
        return list(dict.fromkeys(map(words.tidy, self.posted.getlist(self.add_prefix(name)))))


def _offered(compound: CompoundRecord) -> list[str]:
    found = find_default_keywords(compound, keyword_lists())
    return list(dict.fromkeys(each.text for own in found for each in own))


def build_stored_forms(document: Document) -> list[CompoundForm]:
    compounds = get_compounds_by_document([document.pk])[document.pk] if document.pk else []
    return [CompoundForm.of(each, str(key)) for key, each in enumerate(compounds, 1)]


def build_posted_forms(data: QueryDict, waiting: Collection[str] | None = ()) -> list[CompoundForm]:
    """The `waiting` formulas may be saved though they cannot be read; with None, any may."""
    keys = [key for key in dict.fromkeys(data.getlist("compound")) if re.fullmatch("[0-9]+", key)]
    posted = [CompoundForm(data, key) for key in keys]
    for form in posted:
        form.formula_may_wait = waiting is None or words.tidy(form["formula"].data or "") in waiting
    return posted


def get_tolerated_formulas(document: Document) -> set[str]:
    """An import's slips may stay on their list while the rest of the record is edited."""
    if document.pk is None or document.status != Document.Status.RELEASED:
        return set()
    return set(map(words.tidy, document.compounds.values_list("formula", flat=True)))
