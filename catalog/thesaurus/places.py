"""The places in which terms stand, which is what tree numbers add to the hierarchy.

A post-on that a term's tree number accounts for holds at that number only. Any other post-on,
such as a curator's, puts the term with all below it under every place of the broader term.
So tree numbers only narrow the relations, and an edit of the relations need not renumber.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.formats.thesaurus.tree_numbers import iter_prefixes
from catalog.thesaurus.models import Term


class Place(NamedTuple):
    """A term at one of its tree numbers. A term that has none has one place, with no number."""

    term_id: int
    number: str = ""


class Places:
    """Some terms' places, and which of them stands under which."""

    def __init__(
        self, parents: Mapping[int, Iterable[int]], numbers: Mapping[int, list[str]]
    ) -> None:
        self._parents = parents
        self._numbers = numbers
        self._numbered_parents: dict[Place, list[Place]] = {}
        self._numbered_links: set[tuple[int, int]] = set()
        for term_id in numbers:
            for place in self.list_places(term_id):
                above = self._find_numbered_parents(place)
                self._numbered_parents[place] = above
                self._numbered_links.update((term_id, parent.term_id) for parent in above)

    def list_places(self, term_id: int) -> list[Place]:
        return [Place(term_id, number) for number in self._numbers.get(term_id) or [""]]

    def is_numbered(self, term_id: int, parent_id: int) -> bool:
        """Return whether one of the term's tree numbers accounts for this post-on."""
        return term_id != parent_id and (term_id, parent_id) in self._numbered_links

    def list_parents(self, place: Place) -> list[Place]:
        """Return the places directly above. After a merge, one may be the same term's."""
        above = list(self._numbered_parents.get(place, ()))
        for parent_id in self._parents.get(place.term_id, ()):
            if not self.is_numbered(place.term_id, parent_id):
                above += self.list_places(parent_id)
        return above

    def list_top_places(self, term_id: int) -> list[Place]:
        """Return the term's places that stand under no other term."""
        return self._select_places(term_id, lambda above: not above)

    def list_places_under(self, term_id: int, parents: Collection[Place]) -> list[Place]:
        """Return the term's places that stand directly under any of these."""
        return self._select_places(term_id, lambda above: any(one in parents for one in above))

    def list_broader_places(self, starts: Iterable[Place]) -> list[Place]:
        """Return the nearest places of other terms above these."""
        broader = []
        for place in starts:
            broader += self._list_other_parents(place)
        return list(dict.fromkeys(broader))

    def iter_ancestors(self, starts: Iterable[Place]) -> Iterator[Place]:
        """Yield these places and all above them, each once, the nearest first."""
        queue = list(starts)
        seen = set(queue)
        for place in queue:
            yield place
            for parent in self.list_parents(place):
                if parent not in seen:
                    seen.add(parent)
                    queue.append(parent)

    def compute_closure(self) -> dict[int, set[int]]:
        """Return the ids of all that each term posts on. A loop raises `CycleError`, with ids."""
        graph = {}
        for term_id in self._parents:
            for place in self.list_places(term_id):
                graph[place] = self.list_parents(place)
        try:
            order = list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            path = [place.term_id for place in reversed(error.args[1])]
            raise CycleError(error.args[0], path) from None

        by_place: dict[Place, set[int]] = {}
        closure: dict[int, set[int]] = {}
        for place in order:
            ancestor_ids = {place.term_id}
            for parent in graph.get(place, ()):
                ancestor_ids |= by_place[parent]
            by_place[place] = ancestor_ids
            if place.term_id in closure:
                ancestor_ids = ancestor_ids | closure[place.term_id]
            closure[place.term_id] = ancestor_ids
        return closure

    def _select_places(self, term_id: int, accepts: Callable[[list[Place]], bool]) -> list[Place]:
        places = self.list_places(term_id)
        return [place for place in places if accepts(self._list_other_parents(place))]

    def _list_other_parents(self, place: Place) -> list[Place]:
        """Return the places directly above, passing through those of the same term."""
        above = []
        for parent in self.list_parents(place):
            if parent.term_id == place.term_id and len(parent.number) < len(place.number):
                above += self._list_other_parents(parent)
            else:
                above.append(parent)
        return above

    def _find_numbered_parents(self, place: Place) -> list[Place]:
        """Return the nearest places whose number begins this one, among the term's parents."""
        candidate_ids = dict.fromkeys([*self._parents.get(place.term_id, ()), place.term_id])
        for prefix in iter_prefixes(place.number):
            found = []
            for term_id in candidate_ids:
                if prefix in self._numbers.get(term_id, ()):
                    found.append(Place(term_id, prefix))
            if found:
                return found
        return []


def read_tree_numbers(terms: QuerySet[Term]) -> dict[int, list[str]]:
    """Return the tree numbers of those of these terms that have any, by id."""
    rows = terms.exclude(tree_numbers="").order_by().values_list("pk", "tree_numbers")
    return {term_id: numbers.split() for term_id, numbers in rows}


def load_places(parents: Mapping[int, Iterable[int]]) -> Places:
    """Return the places that these post-ons give, with the tree numbers that are stored."""
    term_ids = set(parents).union(*parents.values())
    return Places(parents, read_tree_numbers(Term.objects.filter(pk__among=term_ids)))
