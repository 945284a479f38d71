"""What a plan will touch: counts, and the first examples."""

from hashlib import sha256
from typing import NamedTuple

from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.history.wording import Listing, Wording
from catalog.thesaurus.holders import HOLDERS

MOST_EXAMPLES = 8
MOST_LINES = 20


class Users(NamedTuple):
    title: str
    total: int
    effect: str
    examples: list[tuple[str, str]]  # Names and addresses.

    @property
    def more(self) -> int:
        return self.total - len(self.examples)


class Preview(NamedTuple):
    users: list[Users]
    listings: list[Listing]
    remarks: list[str]
    fingerprint: str  # Differs as soon as the plan would touch anything else.


def preview(plan: Plan) -> Preview:
    digest = sha256(repr((plan.description, plan.differences)).encode())
    users = []
    for side, reach in plan.reach.items():
        holder = HOLDERS[side]
        keys = holder.keys_using(reach.term_ids)
        digest.update(repr(keys).encode())
        examples = [holder.caption(each) for each in holder.using(reach.term_ids)[:MOST_EXAMPLES]]
        users.append(Users(side.plural.capitalize(), len(keys), reach.effect, examples))
    wording = Wording({key: str(term) for key, term in plan.new_terms.items()})
    listings = wording.listings(plan.differences, MOST_LINES)
    return Preview(users, listings, plan.remarks, digest.hexdigest())
