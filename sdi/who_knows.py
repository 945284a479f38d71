"""Who knows what: the profiles inverted by term, for the people who choose to appear."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from catalog.accounts.models import User
from catalog.thesaurus.models import PostOn, Term
from sdi.models import ListedPerson, ProfileTerm


class Expert(NamedTuple):
    person: User
    through: list[Term]  # The narrower terms that their profiles name.

    @property
    def name(self) -> str:
        return self.person.get_full_name() or self.person.get_username()


def is_listed(person: User) -> bool:
    return ListedPerson.objects.filter(user=person).exists()


def set_listed(person: User, listed: bool) -> None:
    if listed:
        ListedPerson.objects.get_or_create(user=person)
    else:
        ListedPerson.objects.filter(user=person).delete()


def find_experts_by_term(term_ids: Collection[int] | None = None) -> dict[Term, list[Expert]]:
    """By term in filing order, those with a positive weight on it or on a term below it."""
    rows = ProfileTerm.objects.filter(
        weight__gt=0, profile__owner__listing__isnull=False, profile__owner__is_active=True
    )
    people = defaultdict(set)
    for row in rows.select_related("profile__owner"):
        people[row.term_id].add(row.profile.owner)
    closure = list(PostOn.objects.filter(term__among=people).values_list("term", "posts_on"))
    pairs = [(own, above) for own, above in closure if term_ids is None or above in term_ids]
    used = Term.objects.filter(pk__among={pk for pair in pairs for pk in pair})
    terms = {term.pk: term for term in used.order_by("filing_key", "pk")}
    places = {pk: place for place, pk in enumerate(terms)}

    found: defaultdict[int, dict[User, Expert]] = defaultdict(dict)
    for own, above in sorted(pairs, key=lambda pair: places[pair[0]]):
        for person in people[own]:
            knower = found[above].setdefault(person, Expert(person, []))
            if own != above:
                knower.through.append(terms[own])
    return {
        term: sorted(found[pk].values(), key=_by_surname)
        for pk, term in terms.items()
        if pk in found
    }


def _by_surname(knower: Expert) -> tuple[str, str, int]:
    person = knower.person
    return (person.last_name or knower.name).casefold(), knower.name, person.pk
