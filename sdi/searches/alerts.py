"""Creating the notices of saved searches during a distribution."""

from collections.abc import Iterable, Iterator, Sequence

from django.http import QueryDict
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.documents.own_fields.queries import is_staff
from catalog.errors import Refusal
from catalog.search.query.explanations import explain_hits
from catalog.search.selection import Selection
from catalog.thesaurus.languages.labels import use_language
from sdi.models import Notice, Profile
from sdi.scoring.explanations import LinkHit
from sdi.searches.editing import load_selection


class SearchAlerts:
    """Runs each saved search once over the documents that are due, and skips a bad one."""

    def __init__(self, profiles: Iterable[Profile], due: Iterable[int]) -> None:
        within = BitMap(due)
        self._results: list[tuple[Profile, Selection, BitMap]] = []
        self._errors: dict[Profile, str] = {}
        for profile in profiles:
            try:
                selection = load_selection(
                    QueryDict(profile.search), for_staff=is_staff(profile.owner)
                )
            except Refusal as refusal:
                self._errors[profile] = str(refusal)
                continue
            self._errors[profile] = ""
            if hits := selection.hits(within):
                self._results.append((profile, selection, hits))

    def record_faults(self) -> None:
        """Store each search's error for its owner to see, unless it has been edited meanwhile."""
        for profile, error in self._errors.items():
            if error != profile.fault:
                Profile.objects.filter(pk=profile.pk, search=profile.search).update(fault=error)

    def notices(self, documents: Sequence[Document]) -> Iterator[Notice]:
        """Yield an unsaved notice for each of these documents that is a new hit of a search."""
        for profile, selection, hits in self._results:
            new_hits = []
            for document in documents:
                if document.pk in hits and profile.is_news(document):
                    new_hits.append(document)
            if not new_hits:
                continue
            with use_language(profile.owner.term_language):
                links = _explain_links(selection, BitMap(document.pk for document in new_hits))
            for document in new_hits:
                yield Notice(profile=profile, document=document, links=links[document.pk])


def _explain_links(selection: Selection, hits: BitMap) -> dict[int, list[LinkHit]]:
    """Return each document's matching links with their reasons, by document id."""
    units = {"": hits}
    reasons = {}
    if selection.search:
        units = selection.search.matching_units(hits, selection.any_link)
        reasons = explain_hits(selection.search, list(hits), selection.any_link)
    links: dict[int, list[LinkHit]] = {pk: [] for pk in hits}
    for link in sorted(units):
        for pk in units[link]:
            matched = _select_reasons(reasons.get(pk, []), link, units)
            if not matched:  # The search has only NOT or filters, so it is its own reason.
                matched = [selection.describe()]
            links[pk].append(
                {"link": link or None, "score": None, "reasons": [], "matched": matched}
            )
    return links


def _select_reasons(reasons: list[str], link: str, links: Iterable[str]) -> list[str]:
    """Return the reasons that apply to one link, without the words that name it."""
    other_suffixes = tuple(f", link {other}" for other in links if other != link)
    selected = []
    for reason in reasons:
        if not reason.endswith(other_suffixes):
            selected.append(reason.removesuffix(f", link {link}"))
    return list(dict.fromkeys(selected))
