"""Updating profiles when a term is merged, split or replaced."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby

from django.db.models import QuerySet

from catalog.database import insert_rows
from catalog.thesaurus.term_references import Reassignment, ReferenceLines, TermReferenceHandler
from sdi.models import Profile, ProfileTerm


class ProfileReferenceHandler(TermReferenceHandler):
    """Rewrites a profile whole, since it is small. Each line is [term ids, role, weight]."""

    def using(self, term_ids: Collection[int]) -> QuerySet[Profile]:
        weighted = ProfileTerm.objects.filter(term__among=term_ids)
        return Profile.objects.filter(pk__in=weighted.values("profile")).select_related("owner")

    def caption(self, user: Profile) -> tuple[str, str]:
        return f"{user} ({user.owner.get_username()})", ""

    def read(self, keys: Collection[int], term_ids: Collection[int]) -> dict[int, ReferenceLines]:
        rows = ProfileTerm.objects.filter(profile__among=keys).order_by("profile_id", "line", "pk")
        lines = defaultdict(list)
        for (profile_id, _), line_rows in groupby(rows, lambda row: (row.profile_id, row.line)):
            parts = list(line_rows)
            line_term_ids = [part.term_id for part in parts]
            lines[profile_id].append([line_term_ids, parts[0].role, parts[0].weight])
        return dict(lines)

    def passed_on(self, key: int, lines: ReferenceLines, handover: Reassignment) -> ReferenceLines:
        """Return the lines with the term replaced. Two that come to name one term become one."""
        weights = defaultdict(list)
        first_order: dict[frozenset[int], list[int]] = {}
        for term_ids, role, weight in lines:
            for new_ids in _replace_term(term_ids, handover):
                first_order.setdefault(frozenset(new_ids), new_ids)
                weights[frozenset(new_ids), role].append(weight)
        new_lines = []
        for (id_set, role), line_weights in weights.items():
            new_lines.append([first_order[id_set], role, _pick_strongest(line_weights)])
        return new_lines

    def write(self, lines: Mapping[int, ReferenceLines], term_ids: Collection[int]) -> None:
        ProfileTerm.objects.filter(profile__among=lines).delete()
        rows = []
        for profile_id, profile_lines in lines.items():
            for number, (line_term_ids, role, weight) in enumerate(profile_lines, 1):
                for term_id in line_term_ids:
                    rows.append((profile_id, number, term_id, role, weight))
        insert_rows(ProfileTerm, ("profile_id", "line", "term_id", "role", "weight"), rows)


def _replace_term(term_ids: list[int], reassignment: Reassignment) -> Iterator[list[int]]:
    """Yield each new line's term ids: one line if the replacements count together, else several."""
    if reassignment.term_id not in term_ids:
        yield term_ids
        return
    if reassignment.together:
        groups = [reassignment.heirs]
    else:
        groups = [(term_id,) for term_id in reassignment.heirs]
    position = term_ids.index(reassignment.term_id)
    for replacements in groups:
        new_ids = [*term_ids[:position], *replacements, *term_ids[position + 1 :]]
        yield list(dict.fromkeys(new_ids))


def _pick_strongest(weights: list[int]) -> int:
    """Return the weight farthest from zero. Of +n and -n, return +n."""
    return max(weights, key=lambda weight: (abs(weight), weight))
