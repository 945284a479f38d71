"""Finders for a compound's names, identifiers and structure."""

import re
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Count, Max
from pyroaring import BitMap

from catalog import words
from catalog.chemistry import identifiers
from catalog.chemistry.structures import toolkit
from catalog.chemistry.structures.substructures import MoleculeIndex, read_pattern
from catalog.documents.change_stamp import read_stamp
from catalog.documents.compounds.models import Compound
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search.inverted import full_text, lists
from catalog.search.inverted.compounds import CAS, INCHIKEY, SMILES, make_smiles_key

_SKELETON = re.compile(r"([A-Z]{14})(?:-?\*)?")  # An InChIKey's first block.


class _Structures(NamedTuple):
    molecules: MoleculeIndex
    document_ids: list[int]  # In the index's order.


def find_by_name(typed: str) -> BitMap:
    """Find words of a name. A whole name also finds its InChIKey under any other name."""
    documents = full_text.find_phrase("name", full_text.require_phrase(typed))
    # That a name means a structure may itself be a secret, so restricted records do not tell.
    named = Compound.objects.filter(
        document__among=documents,
        document__restricted=False,
        document__status=Document.Status.RELEASED,
    ).exclude(inchikey="", derived_inchikey="")
    wanted = words.match_key(typed)
    keys = set()
    rows = named.values_list("name", "synonyms", "inchikey", "derived_inchikey")
    for name, synonyms, inchikey, derived_inchikey in rows:
        if wanted in map(words.match_key, [name, *synonyms]):
            keys.add(inchikey or derived_inchikey)
    if not keys:
        return documents
    return documents | lists.find_documents(INCHIKEY, value__among=keys)


def find_by_cas(typed: str) -> BitMap:
    """Find a CAS number. A mistyped one is refused, unless an open record has the same slip."""
    number = identifiers.normalize_cas(typed)
    documents = lists.find_documents(CAS, value=number)
    error = identifiers.get_cas_error(number)
    if error and not documents - lists.find_documents(lists.RESTRICTED):
        raise Refusal(error)
    return documents


def find_by_inchikey(typed: str) -> BitMap:
    """Find an InChIKey, or by its first block all the stereoisomers and isotopic forms."""
    if skeleton := _SKELETON.fullmatch(typed.upper()):
        return lists.find_documents(INCHIKEY, value__startswith=skeleton[1])
    key = identifiers.normalize_inchikey(typed)
    if error := identifiers.get_inchikey_error(key):
        raise Refusal(error)
    return lists.find_documents(INCHIKEY, value=key)


def find_by_smiles(typed: str) -> BitMap:
    """Find a SMILES as it is spelt and, with RDKit, the same structure in any spelling."""
    if error := identifiers.get_smiles_error(typed):
        raise Refusal(error)
    documents = lists.find_documents(SMILES, value=make_smiles_key(typed))
    structure = toolkit.read_structure(typed)
    if structure and structure.inchikey:
        documents |= lists.find_documents(INCHIKEY, value=structure.inchikey)
    return documents


def find_by_substructure(typed: str) -> BitMap:
    """Find the compounds whose structure contains a SMILES or SMARTS pattern."""
    pattern = read_pattern(typed)
    # Compounds are replaced and never edited, so any change shows in the highest id or the count.
    extent = Compound.objects.aggregate(last=Max("pk"), count=Count("*"))
    index, document_ids = _load_structures((read_stamp(), extent["last"], extent["count"]))
    return BitMap(document_ids[position] for position in index.find(pattern))


@lru_cache(maxsize=1)
def _load_structures(cache_key: tuple[int | None, ...]) -> _Structures:
    """Load every structure. One that this RDKit has not stored yet is worked out on the spot."""
    version = toolkit.get_version()
    document_ids = []
    fingerprints = []
    molecules = []
    compounds = Compound.objects.exclude(smiles="").order_by()
    rows = compounds.values_list("document", "smiles", "toolkit", "fingerprint", "molecule")
    for document_id, smiles, stored_version, fingerprint, molecule in rows:
        if stored_version != version and (structure := toolkit.read_structure(smiles)):
            fingerprint = structure.fingerprint
            molecule = structure.molecule
        elif stored_version != version or not fingerprint or not molecule:
            continue
        document_ids.append(document_id)
        fingerprints.append(bytes(fingerprint))
        molecules.append(bytes(molecule))
    return _Structures(MoleculeIndex(fingerprints, molecules), document_ids)
