"""Finds the terms that a cell names, by label, id, URI or notation, alone or in a list."""

import re
from collections.abc import Iterable

from catalog import words

_URI = re.compile(r"<?(https?://|urn:|ark:/)\S+")
_MAX_COMMAS_IN_LABEL = 5


class TermNames:
    """All that a sheet's terms are known by."""

    def __init__(self, headings: dict[str, str], identities: Iterable[str]) -> None:
        self.headings = headings  # By each name.
        self._match_keys = set(map(words.match_key, headings))
        self._identities = set(identities) - {""}
        self._shapes = {_get_shape(name) for name in self._identities if re.search(r"\d", name)}

    def split_list(self, value: str) -> list[str]:
        """Return the names in a list that commas or spaces part. "Slate, Welsh" is no list."""
        if self._is_known(value):
            return [value]
        pieces = re.findall(r"[^\s,]+", value)
        if pieces and all(map(self._looks_like_identifier, pieces)):
            return pieces
        return self._group_known(value.split(",")) or [value]

    def is_unknown_identifier(self, name: str, in_id_column: bool) -> bool:
        """Return whether the name is no label, and yet belongs to no row."""
        if self._is_known(name):
            return False
        return in_id_column or self._looks_like_identifier(name)

    def _is_known(self, name: str) -> bool:
        return name in self.headings or words.match_key(name) in self._match_keys

    def _looks_like_identifier(self, name: str) -> bool:
        if name in self._identities or _URI.fullmatch(name):
            return True
        return _get_shape(name) in self._shapes

    def _group_known(self, pieces: list[str]) -> list[str]:
        """Join the pieces into known names, the longest first. Return none if one is left over."""
        names = []
        start = 0
        while start < len(pieces):
            for stop in range(min(len(pieces), start + _MAX_COMMAS_IN_LABEL + 1), start, -1):
                name = ",".join(pieces[start:stop]).strip()
                if self._is_known(name):
                    break
            else:
                return []
            names.append(name)
            start = stop
        return names


def _get_shape(name: str) -> str:
    """Return what ids of one series share: T12 and T345 are both T0."""
    return re.sub(r"\d+", "0", name)
