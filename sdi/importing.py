"""Importing profiles, all or none. A profile is known by its owner and its name."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from django.core.exceptions import ValidationError
from django.db import transaction

from catalog.accounts.groups import users_named
from catalog.accounts.models import User
from catalog.errors import BadFile, Refusal
from catalog.formats.profiles import ProfileFile, ProfileRecord, WeightedTerm
from catalog.thesaurus.lookup import Reading, look_up_many
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary
from catalog.thesaurus.vocabularies import vocabulary_named
from sdi.card_importing import CardLoader, by_profile
from sdi.import_report import ImportReport, imported_role
from sdi.interests import Interest, checked, out_of_reach, valid_terms
from sdi.models import Profile
from sdi.profiles import save_profile

MAX_FAULTS = 20


@transaction.atomic
def import_profiles(
    file: ProfileFile, vocabulary: str = DEFAULT_VOCABULARY, *, dry_run: bool = False
) -> ImportReport:
    """A refusal lists the faulty lines together, so that a file is mended in one go."""
    report = ImportReport(dry_run, warnings=list(file.warnings))
    if not file.encoding.lower().startswith("utf"):
        report.warnings.append(f"The file was read as {file.encoding}. Check any accented names.")
    users_before = User.objects.count()
    faults = []
    for line, load in _steps(file, vocabulary, report):
        try:
            load()
        except Refusal as fault:
            faults.append(str(fault) if isinstance(fault, BadFile) else f"Line {line}: {fault}")
            if len(faults) == MAX_FAULTS:
                faults.append("Later lines were not checked.")
                break
    if faults:
        raise BadFile("\n".join([*faults, "Nothing was imported."]))
    report.new_users = User.objects.count() - users_before
    transaction.set_rollback(dry_run)
    return report


def _steps(
    file: ProfileFile, slug: str, report: ImportReport
) -> Iterator[tuple[int, Callable[[], None]]]:
    """For each profile, its first line and how to load it."""
    if file.cards:
        deck = CardLoader(file.cards, vocabulary_named(slug), report)
        return ((pack[0].line, partial(deck.load, pack)) for pack in by_profile(file.cards))
    loader = _Loader(file.records, slug, report)
    return ((record.line, partial(loader.load, record)) for record in file.records)


class _Loader:
    def __init__(self, records: Sequence[ProfileRecord], slug: str, report: ImportReport) -> None:
        self.report = report
        self.slug = vocabulary_named(slug).slug
        self.typed = defaultdict(set)
        for record in records:
            for given in record.terms:
                self.typed[given.vocabulary or slug].add(given.term)
        self.readings: dict[str, tuple[Vocabulary, dict[str, Reading]]] = {}
        self.lines: dict[int, int] = {}  # By profile, the line that gave it.
        self.unread_keys: set[str] = set()

    def load(self, record: ProfileRecord) -> None:
        interests = checked(self._interest(given) for given in record.terms)
        owner = users_named([record.user])[record.user]
        self._keep_address(owner, record)
        profile = Profile.objects.weighted().filter(owner=owner, name=record.name).first()
        if profile is None:
            profile = Profile(owner=owner, name=record.name)
            self.report.added += 1
        elif profile.pk in self.lines:
            self.report.warn(
                record.line, f"“{profile}” replaces the one on line {self.lines[profile.pk]}."
            )
        else:
            self.report.updated += 1
        profile.hit_level = record.hit_level
        self.lines[save_profile(profile, interests).pk] = record.line
        if warning := out_of_reach(record.hit_level, interests):
            self.report.warn(record.line, warning)
        for key in sorted(set(record.unread_keys) - self.unread_keys):
            self.unread_keys.add(key)
            self.report.warn(
                record.line, f"The key “{key}” is not part of a profile, and was left out."
            )

    def _interest(self, given: WeightedTerm) -> Interest:
        slug = given.vocabulary or self.slug
        if slug not in self.readings:
            vocabulary = vocabulary_named(slug)
            self.readings[slug] = vocabulary, look_up_many(self.typed[slug], vocabulary)
        vocabulary, readings = self.readings[slug]
        terms = valid_terms(readings[given.term], vocabulary)
        return Interest(terms, given.weight, imported_role(given.role, vocabulary, self.report))

    def _keep_address(self, owner: User, record: ProfileRecord) -> None:
        if record.email in ("", owner.email):
            return
        try:
            User._meta.get_field("email").clean(record.email, None)
        except ValidationError:
            self.report.warn(
                record.line, f"“{record.email}” is not an e-mail address, and was left out."
            )
            return
        # An address opens its account through a password link: a file must not gain rights so.
        if owner.has_usable_password() and (owner.email or owner.is_indexer):
            self.report.warn(record.line, f"{owner} has an account, and keeps its e-mail address.")
        else:
            owner.email = record.email
            owner.save(update_fields=["email"])
