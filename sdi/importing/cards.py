"""Applies a deck of profile cards, which may add, change and delete profiles."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from catalog import names, words
from catalog.accounts.groups import get_or_create_users
from catalog.accounts.models import User
from catalog.errors import BadFile, Refusal
from catalog.formats.profile_cards import CardAction, HeaderCard, ProfileCard, TermCard
from catalog.thesaurus.codes.term_codes import find_terms_by_code
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up_many
from sdi import queries
from sdi.importing.report import ImportReport, import_role
from sdi.models import Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import (
    WeightedTerm,
    get_hit_level_warning,
    join_labels,
    require_valid_terms,
)


def group_by_profile(cards: Iterable[ProfileCard]) -> list[list[ProfileCard]]:
    groups = defaultdict(list)
    for card in cards:
        groups[card.participant, card.number].append(card)
    return list(groups.values())


class CardLoader:
    """Stores the profiles of one deck, with the deck's terms looked up once."""

    def __init__(
        self, cards: Sequence[ProfileCard], vocabulary: Vocabulary, report: ImportReport
    ) -> None:
        self.vocabulary = vocabulary
        self.report = report
        term_cards = [card for card in cards if isinstance(card, TermCard)]
        codes = {card.code for card in term_cards if card.code is not None}
        self.coded = find_terms_by_code(vocabulary, codes)
        parts = EntryTerm.objects.filter(term__vocabulary=vocabulary, kind=EntryTerm.Kind.PART)
        self.compounds = set(parts.values_list("term_code", flat=True))
        self.readings = look_up_many({card.term for card in term_cards}, vocabulary)

    def load(self, pack: list[ProfileCard]) -> None:
        """Apply one profile's cards: a deletion, then headers, then terms in the deck's order."""
        deletions = [card for card in _select_headers(pack) if card.deed is CardAction.DELETE]
        if deletions:
            self._delete(deletions[-1])
            pack = pack[pack.index(deletions[-1]) + 1 :]
            if all(card.deed is CardAction.DELETE for card in pack):
                return

        headers = _select_headers(pack)
        is_new = any(header.deed is CardAction.NEW for header in headers)
        profile = _find_profile(pack[0]) or _make_profile(pack[0], is_new)
        lines = {}
        if not is_new:
            stored_lines = queries.get_weighted_terms([profile.pk])[profile.pk]
            lines = {line.key: line for line in stored_lines}
        # The header of a new profile goes before any that change it.
        for header in sorted(headers, key=lambda card: card.deed is not CardAction.NEW):
            _apply_header(header, profile)
        for card in pack:
            if isinstance(card, TermCard):
                self._apply_term(card, lines)

        if profile.pk:
            self.report.updated += 1
        else:
            self.report.added += 1
        profile.card_number = pack[0].number
        save_profile(profile, lines.values())
        if warning := get_hit_level_warning(profile.hit_level, lines.values()):
            self.report.warn(pack[0].line, warning)

    def _delete(self, card: HeaderCard) -> None:
        if profile := _find_profile(card):
            profile.delete()
            self.report.deleted += 1
        else:
            self.report.warn(card.line, f"{_describe_missing(card)} to delete.")

    def _apply_term(
        self, card: TermCard, lines: dict[tuple[frozenset[int], str], WeightedTerm]
    ) -> None:
        role = import_role(card.role, self.vocabulary, self.report)
        try:
            interest = WeightedTerm(self._find_terms(card), card.weight, role)
        except Refusal as refusal:
            raise BadFile(str(refusal), card.line) from None
        if card.deed is CardAction.NEW:
            lines[interest.key] = interest
        elif not lines.pop(interest.key, None):
            role_phrase = f" in role {role}" if role else " with no role"
            self.report.warn(
                card.line, f"The profile has no “{interest.label}”{role_phrase} to delete."
            )

    def _find_terms(self, card: TermCard) -> tuple[Term, ...]:
        """Return the card's terms. Its words beat its code, which may have been renumbered."""
        coded = self._find_coded_terms(card)
        if coded and self._has_matching_words(card, coded):
            return coded
        if not coded and not card.term:
            raise Refusal(f"No one term in “{self.vocabulary.slug}” has the code {card.code:07}.")
        reading = self.readings[card.term]
        if not coded:
            return require_valid_terms(reading, self.vocabulary)
        terms = reading.terms if reading.is_valid else coded
        self.report.warn(
            card.line,
            f"The card says “{card.term}”, but its code is that of “{join_labels(coded)}”. "
            f"“{join_labels(terms)}” was taken.",
        )
        return terms

    def _find_coded_terms(self, card: TermCard) -> tuple[Term, ...]:
        if card.code is None:
            return ()
        current_terms = [term.replaced_by or term for term in self.coded.get(card.code, [])]
        terms = tuple(dict.fromkeys(current_terms))
        if len(terms) > 1 and card.code not in self.compounds:
            return ()  # An ambiguous synonym.
        return terms

    def _has_matching_words(self, card: TermCard, coded: tuple[Term, ...]) -> bool:
        if not card.term or set(coded) <= set(self.readings[card.term].terms):
            return True
        return card.may_be_cut_short and coded[0].match_key.startswith(words.match_key(card.term))


def _select_headers(cards: list[ProfileCard]) -> list[HeaderCard]:
    return [card for card in cards if isinstance(card, HeaderCard)]


def _make_profile_name(card: ProfileCard) -> str:
    return f"Profile {card.number}"


def _describe_missing(card: ProfileCard) -> str:
    return f"Participant {card.participant} has no profile {card.number}"


def _find_profile(card: ProfileCard) -> Profile | None:
    """Find the profile by its number, so that the owner may rename it."""
    profiles = Profile.objects.weighted().filter(owner__participant_number=card.participant)
    numbered = profiles.filter(card_number=card.number).first()
    return numbered or profiles.filter(card_number="", name=_make_profile_name(card)).first()


def _make_profile(card: ProfileCard, has_header: bool) -> Profile:
    if not has_header:
        raise Refusal(
            f"{_describe_missing(card)}. A new one needs a header card with 2 in column 1."
        )
    owner = User.objects.filter(participant_number=card.participant).first()
    if owner is None:
        owner = get_or_create_users([card.participant])[card.participant]
        if owner.participant_number:
            raise Refusal(f"The user “{owner}” has another participant number.")
        owner.participant_number = card.participant
        owner.save(update_fields=["participant_number"])
    return Profile(owner=owner, name=_make_profile_name(card))


def _apply_header(card: HeaderCard, profile: Profile) -> None:
    owner = profile.owner
    if card.deed in (CardAction.NEW, CardAction.CHANGE_HIT_LEVEL):
        profile.hit_level = card.hit_level or profile.hit_level
    if card.deed in (CardAction.NEW, CardAction.CHANGE_ADDRESS):
        profile.card_address = card.address
    if card.deed is CardAction.CHANGE_ADDRESS:
        owner.profiles.exclude(card_number="").update(card_address=card.address)
    if card.deed is CardAction.CHANGE_NAME or (
        card.deed is CardAction.NEW and not owner.get_full_name()
    ):
        owner.last_name, owner.first_name = names.split_inverted(card.name)
        owner.save(update_fields=["last_name", "first_name"])
