"""Who knows what: the profiles inverted by term, for the people who choose to appear."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from catalog import names
from catalog.accounts.models import User
from catalog.thesaurus.models import PostOn, Term
from sdi.models import ListedPerson, ProfileTerm


class Expert(NamedTuple):
    """A person who is listed under a term."""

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
    """Map each term, in filing order, to the people with a positive weight on it or below it."""
    people_by_term = _group_people_by_term()
    closure = PostOn.objects.filter(term__among=people_by_term).values_list("term", "posts_on")
    pairs = []
    used_ids: set[int] = set()
    for term_id, ancestor_id in closure:
        if term_ids is None or ancestor_id in term_ids:
            pairs.append((term_id, ancestor_id))
            used_ids.update((term_id, ancestor_id))
    used_terms = Term.objects.filter(pk__among=used_ids).order_by("filing_key", "pk")
    terms = {term.pk: term for term in used_terms}
    positions = {term_id: position for position, term_id in enumerate(terms)}
    pairs.sort(key=lambda pair: positions[pair[0]])

    experts: defaultdict[int, dict[User, Expert]] = defaultdict(dict)
    for term_id, ancestor_id in pairs:
        for person in people_by_term[term_id]:
            expert = experts[ancestor_id].setdefault(person, Expert(person, []))
            if term_id != ancestor_id:
                expert.through.append(terms[term_id])

    experts_by_term = {}
    for term_id, term in terms.items():
        if term_id in experts:
            experts_by_term[term] = sorted(experts[term_id].values(), key=_make_sort_key)
    return experts_by_term


def _group_people_by_term() -> dict[int, set[User]]:
    profile_terms = ProfileTerm.objects.filter(
        weight__gt=0, profile__owner__listing__isnull=False, profile__owner__is_active=True
    )
    people_by_term = defaultdict(set)
    for profile_term in profile_terms.select_related("profile__owner"):
        people_by_term[profile_term.term_id].add(profile_term.profile.owner)
    return people_by_term


def _make_sort_key(expert: Expert) -> tuple[str, int]:
    """Return a key that files people as the author index does."""
    person = expert.person
    written = expert.name
    if person.last_name:
        written = names.join_inverted(person.last_name, person.first_name)
    return names.read_name(written).sort_key, person.pk
