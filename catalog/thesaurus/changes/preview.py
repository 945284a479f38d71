"""Shows what a plan will touch: counts, and the first examples."""

from hashlib import sha256
from typing import NamedTuple

from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.history.descriptions import DifferenceDescriber, DifferenceListing
from catalog.thesaurus.term_references import TERM_REFERENCE_HANDLERS

MAX_EXAMPLES = 8
MAX_LINES = 20


class AffectedRecords(NamedTuple):
    """The documents, or the profiles, that a change affects."""

    title: str
    total: int
    effect: str
    examples: list[tuple[str, str]]  # Names and URLs.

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
    affected = []
    for kind, impact in plan.reach.items():
        handler = TERM_REFERENCE_HANDLERS[kind]
        record_ids = handler.keys_using(impact.term_ids)
        digest.update(repr(record_ids).encode())
        first_records = handler.using(impact.term_ids)[:MAX_EXAMPLES]
        examples = [handler.caption(record) for record in first_records]
        title = kind.plural.capitalize()
        affected.append(AffectedRecords(title, len(record_ids), impact.effect, examples))

    new_names = {term_id: str(term) for term_id, term in plan.new_terms.items()}
    listings = DifferenceDescriber(new_names).listings(plan.differences, MAX_LINES)
    return Preview(affected, listings, plan.remarks, digest.hexdigest())
