"""What a plan will touch: counts, and the first examples."""

from hashlib import sha256
from typing import NamedTuple

from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.history.descriptions import DifferenceDescriber, DifferenceListing
from catalog.thesaurus.term_references import TERM_REFERENCE_HANDLERS

MAX_EXAMPLES = 8
MAX_LINES = 20


class AffectedRecords(NamedTuple):
    title: str
    total: int
    effect: str
    examples: list[tuple[str, str]]  # Names and addresses.

    @property
    def more(self) -> int:
        return self.total - len(self.examples)


class Preview(NamedTuple):
    users: list[AffectedRecords]
    listings: list[DifferenceListing]
    remarks: list[str]
    fingerprint: str  # Differs as soon as the plan would touch anything else.


def build_preview(plan: Plan) -> Preview:
    digest = sha256(repr((plan.description, plan.differences)).encode())
    users = []
    for side, reach in plan.reach.items():
        holder = TERM_REFERENCE_HANDLERS[side]
        keys = holder.keys_using(reach.term_ids)
        digest.update(repr(keys).encode())
        examples = [holder.caption(each) for each in holder.using(reach.term_ids)[:MAX_EXAMPLES]]
        users.append(AffectedRecords(side.plural.capitalize(), len(keys), reach.effect, examples))
    wording = DifferenceDescriber({key: str(term) for key, term in plan.new_terms.items()})
    listings = wording.listings(plan.differences, MAX_LINES)
    return Preview(users, listings, plan.remarks, digest.hexdigest())
