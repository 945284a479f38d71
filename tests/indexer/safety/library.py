"""A library with one of everything that has an address, and awkward words in all of it."""

from copy import deepcopy

from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.test import Client
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from catalog.accounts.password_links import INVITATION, RESET
from catalog.accounts.tokens.models import ApiToken
from catalog.documents import attachments
from catalog.documents.duplicates.merging import merge_documents
from catalog.documents.models import Batch, InvalidTerm, OwnField, Revision
from catalog.jobs.models import Job
from catalog.reports.models import Preset
from catalog.thesaurus.health.checks import CHECKS
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import Change, EntryTerm, Preferences, Term
from sdi.bulletins.models import MonthlyBulletin
from sdi.delivery.editing import get_or_create_subscription
from sdi.distribution import distribute
from sdi.who_knows import set_listed
from tests.builders import make_document, make_term, make_user
from tests.sdi.builders import make_profile, make_search

MARKUP = "<script>alert(1)</script>"
AWKWARD = f'=1+1 "><x-tag>{MARKUP}\r\nBcc: other@example.org'
# Words that appear only in what is kept from some people.
UNPUBLISHED, PRIVATE = "Zunpublished", "Zprivate"


class Library:
    def __init__(self):
        self.owner = make_user("owner", "Indexers", email="owner@example.org", last_name=AWKWARD)
        self._make_thesaurus()
        self.profile = make_profile(self.owner, (self.term, 9), name=f"{AWKWARD} {PRIVATE}")
        self.search = make_search(self.owner, "q=alert", f"{PRIVATE} {AWKWARD}", alert=False)
        self._make_documents()
        self.notice = distribute()[0]
        self.subscription = get_or_create_subscription(self.owner)
        month = timezone.localdate().replace(day=1)
        self.bulletin = MonthlyBulletin.objects.create(
            name=AWKWARD, first_month=month, next_month=month
        )
        self.bulletin.recipients.create(
            person=self.owner, stop_secret=self.subscription.stop_secret
        )
        set_listed(self.owner, True)
        self.preset = Preset.objects.create(
            owner=self.owner, kind="author", name=f"{AWKWARD} {PRIVATE}"
        )
        self.job = Job.objects.create(
            owner=self.owner,
            title=f"{AWKWARD} {PRIVATE}",
            work="catalog.reports.runs.print_index",
            arguments={"kind": "author", "parameters": "", "covers": AWKWARD},
            state=Job.State.DONE,
            summary=[AWKWARD],
            output_name="page.html",
        )
        self.token = ApiToken.objects.create(owner=self.owner, name=f"{AWKWARD} {PRIVATE}")
        self.write_files()

    def write_files(self):
        """No rollback brings back a file that a page has removed."""
        _write(self.job.folder.output, MARKUP + PRIVATE)
        _write(attachments.get_path(self.document.attachment), MARKUP)

    def _make_thesaurus(self):
        self.preferences = Preferences.objects.create()
        with record_change(self.owner, AWKWARD, []):
            broader = make_term(f"@ {AWKWARD}")
            self.term = make_term(AWKWARD, broader, synonyms=[f"+ {AWKWARD}"])
            self.term.notes.create(text=AWKWARD)

    def _make_documents(self):
        self.own_field = OwnField.objects.create(label=AWKWARD, slug="donor")
        self.batch = Batch.objects.create(name=AWKWARD, released_at=timezone.now())
        fields = dict.fromkeys(("abstract", "journal", "project", "attachment_name"), AWKWARD)
        fields |= {"attachment": "a" * 32, "batch": self.batch, "url": "javascript:alert(1)"}
        fields |= {"publisher": AWKWARD, "notes": AWKWARD, "fields": {"donor": AWKWARD}}
        self.document = make_document(self.term, title=AWKWARD, authors=[AWKWARD], **fields)
        self.unpublished = [
            make_document(self.term, title=UNPUBLISHED, authors=[UNPUBLISHED], **fields, **state)
            for state in ({"status": "draft"}, {"restricted": True})
        ]
        survivor = make_document()
        self.merge = merge_documents(survivor.pk, make_document(title=AWKWARD).pk, self.owner)
        InvalidTerm.objects.create(
            document=survivor, vocabulary=self.term.vocabulary, typed=f"- {AWKWARD}"
        )
        self.revision = Revision.objects.create(actor=self.owner, description=AWKWARD)
        difference = {"fields": {"title": [MARKUP, AWKWARD]}, "added": [], "removed": []}
        self.revision.amendments.create(document=self.document, difference=difference)

    def parts_for(self, route):
        things = {
            "accounts/invite/": self.owner,
            "accounts/tokens/": self.token,
            "admin/accounts/user/": self.owner,
            "admin/documents/ownfield/": self.own_field,
            "admin/thesaurus/change/": Change.objects.first(),
            "admin/thesaurus/preferences/": self.preferences,
            "admin/thesaurus/vocabulary/": self.term.vocabulary,
            "admin/": self.term,
            "alerts/bulletins/": self.bulletin,
            "alerts/notices/": self.notice,
            "alerts/profiles/": self.profile,
            "alerts/searches/": self.search,
            "documents/revisions/": self.revision,
            "documents/merges/": self.merge,
            "documents/import/": self.batch,
            "documents/": self.document,
            "indexes/presets/": self.preset,
            "search/similar/": self.document,
            "thesaurus/references/": EntryTerm.objects.first(),
            "thesaurus/": self.term,
        }
        thing = next((things[start] for start in things if route.pattern.startswith(start)), None)
        secrets = self.subscription
        return (dict.fromkeys(("pk", "id", "object_id"), thing.pk) if thing else {}) | {
            "app_label": "thesaurus",
            "content_type_id": ContentType.objects.get_for_model(Term).pk,
            "file_key": self.document.attachment,
            "format_name": "text",
            "key": self.job.pk,
            "kind": "author",
            "name": next(iter(CHECKS)),
            "newest": self.notice.pk,
            "page": "guide/tour.md",
            "position": 0,
            "secret": secrets.feed_secret if route.name == "sdi:feed" else secrets.stop_secret,
            "slug": self.term.vocabulary.slug,
            "token": (RESET if route.name == "reset" else INVITATION).make_token(self.owner),
            "uidb64": urlsafe_base64_encode(str(self.owner.pk).encode()),
            "url": "thesaurus",
        }


class Visitor:
    """Each request leaves the library and the session as they were."""

    def __init__(self, person=None):
        self.client = Client(raise_request_exception=False)
        if person:
            self.client.force_login(person)
        self.cookies = self.client.cookies

    def ask(self, method, address, data=None):
        self.client.cookies = deepcopy(self.cookies)
        with transaction.atomic():
            response = getattr(self.client, method)(address, data)
            response.words = response.getvalue().decode(errors="replace")
            transaction.set_rollback(True)
        return response


def _write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
