"""The form for one compound, which the indexing form repeats, and the form for entry numbers."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict

from catalog import words
from catalog.chemistry.formulas import Formula
from catalog.chemistry.identifiers import normalize_cas, normalize_inchikey
from catalog.chemistry.structures import toolkit
from catalog.documents.compounds.checks import find_identifier_errors, find_structure_warnings
from catalog.documents.compounds.display import ResidueDisplay, build_residue_displays
from catalog.documents.compounds.entry_numbers import MAX_VOLUME
from catalog.documents.compounds.models import MAX_CLASS
from catalog.documents.compounds.name_keywords import (
    find_default_keywords,
    find_keywords_starting_with,
)
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.compounds.residues import get_formula_error, has_residue, read_formula
from catalog.documents.models import Document
from catalog.formats.documents.compounds import IDENTIFIERS
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import load_keyword_lists, load_solvents

_NO_CORRECTIONS = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}
_CHOSEN = "chosen"  # The value of `ticks` once an indexer has chosen the classified residues.
_LIST_ITEM = re.compile(r"[^\s,;]+")


def _make_text_field(label: str, **attributes: str) -> forms.CharField:
    return forms.CharField(
        label=label, required=False, widget=forms.TextInput(_NO_CORRECTIONS | attributes)
    )


class CompoundForm(forms.Form):
    """One compound of a document.

    The form is always bound, so that a stored compound is read and checked as a typed one is.
    """

    name = _make_text_field("Name")
    formula = _make_text_field("Formula", placeholder="C6H6, CuSO4·5H2O or C5 H6 N +, Cl -")
    synonyms = forms.CharField(
        label="Synonyms, one a line",
        required=False,
        widget=forms.Textarea(_NO_CORRECTIONS | {"rows": 1}),
    )
    added_keywords = _make_text_field("More keywords", placeholder="Parts of a name")
    qualifier = _make_text_field("Qualifier")
    basic_class = forms.IntegerField(
        required=False,
        min_value=0,
        max_value=MAX_CLASS,
        widget=forms.TextInput({"inputmode": "numeric", "autocomplete": "off"}),
    )
    cross_classes = _make_text_field("Also in classes")
    cas = _make_text_field("CAS number", placeholder="64-17-5")
    inchikey = _make_text_field("InChIKey")
    smiles = _make_text_field("SMILES", placeholder="CCO")

    def __init__(self, data: QueryDict, key: str) -> None:
        super().__init__(data, prefix=f"compound-{key}")
        self.key = key
        self.posted = data
        self.formula_may_wait = False  # Whether a formula that cannot be read may be saved.
        # The faulty identifiers that may be saved; with None, any may.
        self.tolerated: Collection[str] | None = ()
        # The element that shows how such a field was read holds its errors too.
        for name in ("formula", "added_keywords"):
            self.fields[name].widget.attrs["aria-describedby"] = f"id_{self.prefix}-{name}_error"
        for name in IDENTIFIERS:
            self.fields[name].widget.attrs["aria-describedby"] = f"id_{self.prefix}-smiles_error"

    @classmethod
    def of(cls, compound: CompoundRecord, key: str) -> "CompoundForm":
        """Return a form bound to the data that a browser would post for this compound."""
        offered = _list_default_keywords(compound)
        kept = offered if compound.keywords is None else compound.keywords
        added = [keyword for keyword in kept if keyword not in offered]
        values_by_name: dict[str, Sequence[Any]] = {
            "name": [compound.name],
            "formula": [compound.formula],
            "synonyms": ["\n".join(compound.synonyms)],
            "added_keywords": [" ".join(added)],
            "offered": offered,
            "kept": kept,
            "qualifier": [compound.qualifier],
            "basic_class": [],
            "cross_classes": [", ".join(map(str, compound.cross_classes))],
            "classified": compound.classified,
            "ticks": [],
            "cas": [compound.cas],
            "inchikey": [compound.inchikey],
            "smiles": [compound.smiles],
        }
        if compound.basic_class is not None:
            values_by_name["basic_class"] = [compound.basic_class]
        if compound.classified:
            values_by_name["ticks"] = [_CHOSEN]

        data = QueryDict(mutable=True)
        for name, values in values_by_name.items():
            data.setlist(f"compound-{key}-{name}", [str(value) for value in values])
        return cls(data, key)

    @cached_property
    def described(self) -> CompoundRecord:
        """The compound that the form describes, as far as its fields are valid."""
        self.is_valid()  # Fills `cleaned_data`.
        return replace(
            self._identifiers,
            name=self._get_text("name"),
            synonyms=self._get_synonyms(),
            qualifier=self._get_text("qualifier"),
            formula=self._get_text("formula"),
            classified=self._get_chosen_residues(),
            basic_class=self.cleaned_data.get("basic_class"),
            cross_classes=self.cleaned_data.get("cross_classes", []),
            keywords=self._get_corrected_keywords(),
        )

    @property
    def parsed_formula(self) -> Formula | None:
        return read_formula(self._get_text("formula"))

    @property
    def identifier_errors(self) -> dict[str, str]:
        return find_identifier_errors(self._identifiers)

    @cached_property
    def _identifiers(self) -> CompoundRecord:
        return CompoundRecord(
            cas=normalize_cas(self._get_text("cas")),
            inchikey=normalize_inchikey(self._get_text("inchikey")),
            smiles=self._get_text("smiles"),
        )

    @property
    def structure(self) -> toolkit.Structure | None:
        return toolkit.read_structure(self.described.smiles)

    @property
    def structure_warnings(self) -> list[str]:
        return list(find_structure_warnings(self.described))

    @property
    def how_to_install(self) -> str:
        return toolkit.get_advice(self.described.smiles)

    @property
    def fault(self) -> str:
        """The reason why the formula cannot be read, or ""."""
        return get_formula_error(self._get_text("formula"))

    @cached_property
    def residues(self) -> list[ResidueDisplay]:
        return build_residue_displays(self.described, load_solvents())

    @property
    def ticks(self) -> str:
        """A value posted back with the ticked residues, to tell the default from a choice."""
        if self.described.classified:
            return _CHOSEN
        return ",".join(str(residue.number) for residue in self.residues if residue.is_classified)

    @cached_property
    def keywords(self) -> list[tuple[str, bool]]:
        """The keywords that the word lists give, and whether each is kept."""
        dropped = set(self._get_list("offered")) - set(self._get_list("kept"))
        compound = CompoundRecord(self._get_text("name"), self._get_synonyms())
        return [(text, text not in dropped) for text in _list_default_keywords(compound)]

    @property
    def more_keywords(self) -> list[str]:
        """The keywords that the indexer has added."""
        self.is_valid()  # Fills `cleaned_data`.
        return self.cleaned_data.get("added_keywords", [])

    def clean_formula(self) -> str:
        if self.fault and not self.formula_may_wait:
            raise forms.ValidationError(self.fault)
        return self.cleaned_data["formula"]

    def clean_added_keywords(self) -> list[str]:
        typed = _LIST_ITEM.findall(self._get_text("added_keywords").lower())
        added = [self._complete_keyword(letters) for letters in typed]
        if self.keywords and not added and not self._get_kept_keywords():
            raise forms.ValidationError("A name needs a keyword: tick one, or give another.")
        return list(dict.fromkeys(added))

    def clean_cross_classes(self) -> list[int]:
        typed = _LIST_ITEM.findall(self._get_text("cross_classes"))
        classes = [self.fields["basic_class"].clean(number) for number in typed]
        return list(dict.fromkeys(classes))

    def clean(self) -> None:
        is_identified = any(map(self._get_text, ("name", "formula", "synonyms", *IDENTIFIERS)))
        if self.has_changed() and not is_identified:
            self.add_error("name", "Give a name or a formula, or remove the compound.")
        for name, error in self.identifier_errors.items():
            if self.tolerated is not None and self._get_text(name) not in self.tolerated:
                self.add_error(name, error)

    def _complete_keyword(self, letters: str) -> str:
        """Return the keyword that the indexer means, of which the first letters are enough."""
        completions = []
        for name in [self._get_text("name"), *self._get_synonyms()]:
            for keyword in find_keywords_starting_with(letters, name):
                completions.append(keyword.text)
        if not completions:
            raise forms.ValidationError(f"No word of the name or a synonym has “{letters}” in it.")
        if letters in completions:
            return letters
        return completions[0]

    def _get_kept_keywords(self) -> list[str]:
        return [text for text, is_kept in self.keywords if is_kept]

    def _get_corrected_keywords(self) -> list[str] | None:
        """Return the indexer's keywords, or None if they are just those of the word lists."""
        chosen = list(dict.fromkeys(self._get_kept_keywords() + self.more_keywords))
        defaults = {text for text, _ in self.keywords}
        if set(chosen) == defaults:
            return None
        return chosen

    def _get_chosen_residues(self) -> list[int]:
        """Return the ticked residues' numbers, or none if the default ticks were left alone."""
        ticked = [
            value for value in self._get_list("classified") if re.fullmatch("[0-9]{1,4}", value)
        ]
        if ",".join(ticked) == self._get_text("ticks"):
            return []
        numbers = [int(value) for value in ticked]
        formula = read_formula(self._get_text("formula"))
        if not formula:
            return numbers
        return [number for number in numbers if has_residue(formula, number)]

    def _get_synonyms(self) -> list[str]:
        synonyms = []
        for line in (self["synonyms"].data or "").splitlines():
            if synonym := words.tidy(line):
                synonyms.append(synonym)
        return synonyms

    def _get_text(self, name: str) -> str:
        return words.tidy(self.posted.get(self.add_prefix(name), ""))

    def _get_list(self, name: str) -> list[str]:
        values = self.posted.getlist(self.add_prefix(name))
        return list(dict.fromkeys(map(words.tidy, values)))


class VolumeForm(forms.Form):
    """Chooses the documents that are to be given entry numbers."""

    number = forms.IntegerField(label="Volume", min_value=1, max_value=MAX_VOLUME)
    first_day = forms.DateField(
        label="Accessioned from", required=False, widget=forms.DateInput({"type": "date"})
    )
    last_day = forms.DateField(label="To", required=False, widget=forms.DateInput({"type": "date"}))
    renumber = forms.BooleanField(label="Renumber the entries that it has already", required=False)


def _list_default_keywords(compound: CompoundRecord) -> list[str]:
    """Return the keywords that the word lists give for all the compound's names, each once."""
    texts = []
    for keywords in find_default_keywords(compound, load_keyword_lists()):
        for keyword in keywords:
            texts.append(keyword.text)
    return list(dict.fromkeys(texts))


def build_stored_forms(document: Document) -> list[CompoundForm]:
    """Return a form for each compound that the document has."""
    if not document.pk:
        return []
    compounds = get_compounds_by_document([document.pk])[document.pk]
    return [CompoundForm.of(compound, str(key)) for key, compound in enumerate(compounds, start=1)]


def build_posted_forms(data: QueryDict, waiting: Collection[str] | None = ()) -> list[CompoundForm]:
    """Return a form for each compound in the posted data.

    The `waiting` formulas and identifiers may be saved though they are faulty; with None, any may.
    """
    compound_forms = []
    for key in dict.fromkeys(data.getlist("compound")):
        if not re.fullmatch("[0-9]+", key):
            continue
        form = CompoundForm(data, key)
        formula = words.tidy(form["formula"].data or "")
        form.formula_may_wait = waiting is None or formula in waiting
        form.tolerated = waiting
        compound_forms.append(form)
    return compound_forms


def get_tolerated_formulas(document: Document) -> set[str]:
    """Return the formulas and identifiers that may be saved with the document even if faulty.

    So an imported formula can stay on the list to fix while the rest of the record is edited.
    """
    if document.pk is None or document.status != Document.Status.RELEASED:
        return set()
    tolerated: set[str] = set()
    for values in document.compounds.values_list("formula", *IDENTIFIERS):
        tolerated.update(map(words.tidy, values))
    return tolerated
