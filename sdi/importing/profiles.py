"""Importing a file of profiles, all or none. A profile is identified by owner and name."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction

from catalog.accounts.groups import get_or_create_users
from catalog.accounts.models import User
from catalog.errors import BadFile, Refusal
from catalog.formats.profiles import ProfileFile, ProfileRecord
from catalog.formats.profiles import ProfileTermRecord as TermRecord
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, look_up_many
from catalog.thesaurus.vocabularies import get_vocabulary
from sdi.importing.cards import CardLoader, group_by_profile
from sdi.importing.report import ImportReport, import_role
from sdi.models import Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import (
    WeightedTerm,
    clean_weighted_terms,
    get_hit_level_warning,
    require_valid_terms,
)

MAX_ERRORS = 20


@transaction.atomic
def import_profiles(
    file: ProfileFile, vocabulary: str = DEFAULT_VOCABULARY, *, dry_run: bool = False
) -> ImportReport:
    """Import the profiles. A refusal lists all the bad lines, so they can be fixed at once."""
    report = ImportReport(dry_run, warnings=list(file.warnings))
    if not file.encoding.lower().startswith("utf"):
        report.warnings.append(f"The file was read as {file.encoding}. Check any accented names.")
    users_before = User.objects.count()
    errors = []
    for line, load in _list_steps(file, vocabulary, report):
        try:
            load()
        except Refusal as refusal:
            if isinstance(refusal, BadFile):  # It names its own line.
                errors.append(str(refusal))
            else:
                errors.append(f"Line {line}: {refusal}")
            if len(errors) == MAX_ERRORS:
                errors.append("Later lines were not checked.")
                break
    if errors:
        raise BadFile("\n".join([*errors, "Nothing was imported."]))
    report.new_users = User.objects.count() - users_before
    transaction.set_rollback(dry_run)
    return report


def _list_steps(
    file: ProfileFile, slug: str, report: ImportReport
) -> Iterator[tuple[int, Callable[[], None]]]:
    """Return, for each profile, the number of its first line and a function that loads it."""
    if file.cards:
        card_loader = CardLoader(file.cards, get_vocabulary(slug), report)
        return (
            (cards[0].line, partial(card_loader.load, cards))
            for cards in group_by_profile(file.cards)
        )
    loader = _RecordLoader(file.records, slug, report)
    return ((record.line, partial(loader.load, record)) for record in file.records)


class _RecordLoader:
    """Loads the records of JSON Lines. Each vocabulary's terms are looked up in one batch."""

    def __init__(self, records: Sequence[ProfileRecord], slug: str, report: ImportReport) -> None:
        self.report = report
        self.default_slug = get_vocabulary(slug).slug
        self.typed_by_slug = defaultdict(set)
        for record in records:
            for term_record in record.terms:
                self.typed_by_slug[term_record.vocabulary or slug].add(term_record.term)
        self.lookups_by_slug: dict[str, tuple[Vocabulary, dict[str, LookupResult]]] = {}
        self.line_by_profile_id: dict[int, int] = {}
        self.reported_keys: set[str] = set()

    def load(self, record: ProfileRecord) -> None:
        weighted_terms = clean_weighted_terms(map(self._resolve_term, record.terms))
        owner = get_or_create_users([record.user])[record.user]
        self._update_email(owner, record)
        profile = Profile.objects.weighted().filter(owner=owner, name=record.name).first()
        if profile is None:
            profile = Profile(owner=owner, name=record.name)
            self.report.added += 1
        elif profile.pk in self.line_by_profile_id:
            earlier_line = self.line_by_profile_id[profile.pk]
            self.report.warn(record.line, f"“{profile}” replaces the one on line {earlier_line}.")
        else:
            self.report.updated += 1
        profile.hit_level = record.hit_level
        save_profile(profile, weighted_terms)
        self.line_by_profile_id[profile.pk] = record.line
        if warning := get_hit_level_warning(record.hit_level, weighted_terms):
            self.report.warn(record.line, warning)
        for key in sorted(set(record.unread_keys) - self.reported_keys):
            self.reported_keys.add(key)
            self.report.warn(
                record.line, f"The key “{key}” is not part of a profile, and was left out."
            )

    def _resolve_term(self, term_record: TermRecord) -> WeightedTerm:
        slug = term_record.vocabulary or self.default_slug
        if slug not in self.lookups_by_slug:
            vocabulary = get_vocabulary(slug)
            lookups = look_up_many(self.typed_by_slug[slug], vocabulary)
            self.lookups_by_slug[slug] = (vocabulary, lookups)
        vocabulary, lookups = self.lookups_by_slug[slug]
        terms = require_valid_terms(lookups[term_record.term], vocabulary)
        role = import_role(term_record.role, vocabulary, self.report)
        return WeightedTerm(terms, term_record.weight, role)

    def _update_email(self, owner: User, record: ProfileRecord) -> None:
        if record.email in ("", owner.email):
            return
        try:
            User._meta.get_field("email").clean(record.email, None)
        except ValidationError:
            self.report.warn(
                record.line, f"“{record.email}” is not an e-mail address, and was left out."
            )
            return
        # Whoever has the address can reset the password, so a file must not take over an account.
        if owner.has_usable_password() and (owner.email or owner.is_indexer):
            self.report.warn(record.line, f"{owner} has an account, and keeps its e-mail address.")
        else:
            owner.email = record.email
            owner.save(update_fields=["email"])
