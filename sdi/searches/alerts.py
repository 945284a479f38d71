"""The part of saved searches in a distribution."""

from collections.abc import Iterable, Iterator, Sequence

from django.http import QueryDict
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search.explaining import reasons
from catalog.search.selection import Selection
from sdi.explanations import LinkHit
from sdi.models import Notice, Profile
from sdi.searches.saving import selection_of


class SearchAlerts:
    """Each search, run once over the documents that are due. A bad one is set aside."""

    def __init__(self, profiles: Iterable[Profile], due: Iterable[int]) -> None:
        within = BitMap(due)
        self._found: list[tuple[Profile, Selection, BitMap]] = []
        self._faults: dict[Profile, str] = {}
        for profile in profiles:
            try:
                selection = selection_of(QueryDict(profile.search))
            except Refusal as fault:
                self._faults[profile] = str(fault)
                continue
            self._faults[profile] = ""
            if hits := selection.hits(within):
                self._found.append((profile, selection, hits))

    def record_faults(self) -> None:
        """For their owners to see. A search that was mended meanwhile is left alone."""
        for profile, fault in self._faults.items():
            if fault != profile.fault:
                Profile.objects.filter(pk=profile.pk, search=profile.search).update(fault=fault)

    def notices(self, documents: Sequence[Document]) -> Iterator[Notice]:
        for profile, selection, hits in self._found:
            news = [each for each in documents if each.pk in hits and profile.is_news(each)]
            if news:
                links = _links(selection, BitMap(each.pk for each in news))
                for document in news:
                    yield Notice(profile=profile, document=document, links=links[document.pk])


def _links(selection: Selection, found: BitMap) -> dict[int, list[LinkHit]]:
    """Each link that matched, with why. Where a query has only NOT or filters, that is why."""
    units, said = {"": found}, {}
    if search := selection.search:
        units = search.matching_units(found, selection.any_link)
        said = reasons(search, list(found), selection.any_link)
    return {
        pk: [
            {
                "link": link or None,
                "score": None,
                "reasons": [],
                "matched": _in_link(said.get(pk, []), link, units) or [selection.describe()],
            }
            for link in sorted(units)
            if pk in units[link]
        ]
        for pk in found
    }


def _in_link(said: list[str], link: str, links: Iterable[str]) -> list[str]:
    elsewhere = tuple(f", link {other}" for other in links if other != link)
    own = [each for each in said if not each.endswith(elsewhere)]
    return list(dict.fromkeys(each.removesuffix(f", link {link}") for each in own))
