"""The profiles' part when a term is merged, split or replaced."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby

from django.db.models import QuerySet

from catalog.database import insert_rows
from catalog.thesaurus.holders import Handover, Holder, Lines
from sdi.models import Profile, ProfileTerm


class ProfileHolder(Holder):
    """Each line is [terms, role, weight]. A profile is small, so it is rewritten whole."""

    def using(self, term_ids: Collection[int]) -> QuerySet[Profile]:
        weighted = ProfileTerm.objects.filter(term__among=term_ids)
        return Profile.objects.filter(pk__in=weighted.values("profile")).select_related("owner")

    def caption(self, user: Profile) -> tuple[str, str]:
        return f"{user} ({user.owner.get_username()})", ""

    def read(self, keys: Collection[int], term_ids: Collection[int]) -> dict[int, Lines]:
        rows = ProfileTerm.objects.filter(profile__among=keys).order_by("profile_id", "line", "pk")
        lines = defaultdict(list)
        for (key, _), line in groupby(rows, lambda row: (row.profile_id, row.line)):
            parts = list(line)
            lines[key].append([[part.term_id for part in parts], parts[0].role, parts[0].weight])
        return dict(lines)

    def passed_on(self, key: int, lines: Lines, handover: Handover) -> Lines:
        """Where two lines come to name one term, the stronger weight stays; on a tie, the plus."""
        weights = defaultdict(list)
        spelt: dict[frozenset[int], list[int]] = {}
        for term_ids, role, weight in lines:
            for terms in _successors(term_ids, handover):
                spelt.setdefault(frozenset(terms), terms)
                weights[frozenset(terms), role].append(weight)
        return [
            [spelt[terms], role, max(given, key=lambda weight: (abs(weight), weight))]
            for (terms, role), given in weights.items()
        ]

    def write(self, lines: Mapping[int, Lines], term_ids: Collection[int]) -> None:
        ProfileTerm.objects.filter(profile__among=lines).delete()
        rows = (
            (key, number, term_id, role, weight)
            for key, own in lines.items()
            for number, (terms, role, weight) in enumerate(own, 1)
            for term_id in terms
        )
        insert_rows(ProfileTerm, ("profile_id", "line", "term_id", "role", "weight"), rows)


def _successors(term_ids: list[int], handover: Handover) -> Iterator[list[int]]:
    """One line for heirs that count together; otherwise a line for each."""
    if handover.term_id not in term_ids:
        yield term_ids
        return
    place = term_ids.index(handover.term_id)
    for heirs in [handover.heirs] if handover.together else [(each,) for each in handover.heirs]:
        yield list(dict.fromkeys([*term_ids[:place], *heirs, *term_ids[place + 1 :]]))
