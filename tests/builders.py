"""Short ways to set up a library in a test."""

from io import StringIO
from pathlib import Path

import pytest
from django.contrib.auth.models import Group
from django.core.management import call_command

from catalog.accounts.models import User
from catalog.documents.editing.accessions import generate_accessions
from catalog.documents.editing.indexing import IndexingLine, set_authors, set_indexing
from catalog.documents.models import Document
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import EntryTerm, Relation, Term
from catalog.thesaurus.vocabularies import add_missing_roles, ensure_vocabulary

PASSWORD = "invented-for-tests"
SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    """A file of real data from beside the checkout; the test skips where it is absent."""
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is not beside the checkout")
    return SHARED / name


def make_user(username, group="Readers", **fields):
    user = User.objects.create_user(username, password=PASSWORD, **fields)
    user.groups.add(Group.objects.get(name=group))
    return user


def make_term(label, *broader, vocabulary="main", synonyms=(), **fields):
    term = Term.objects.create(vocabulary=ensure_vocabulary(vocabulary), label=label, **fields)
    for parent in broader:
        relate(term, Relation.Kind.POST_ON, parent)
    for synonym in synonyms:
        make_entry(synonym, term)
    return term


def make_entry(label, *terms, kind=EntryTerm.Kind.SYNONYM, **fields):
    for term in terms:
        EntryTerm.objects.create(term=term, label=label, kind=kind, **fields)


def make_document(*terms, accession=None, title="A report", authors=(), **fields):
    """Each term is a `Term`, `(term, link)` or `(term, link, role)`."""
    accession = accession or next(generate_accessions())
    document = Document.objects.create(accession=accession, title=title, **fields)
    lines = []
    for given in terms:
        term, *details = given if isinstance(given, tuple) else (given,)
        lines.append(IndexingLine(term.pk, term.label, *details))
        add_missing_roles(term.vocabulary_id, [lines[-1].role])
    set_authors({document.pk: authors})
    set_indexing({document.pk: lines})
    document.refresh_from_db()
    return document


def run(*arguments, **options):
    """Run a management command; returns its standard output and standard error."""
    out, err = StringIO(), StringIO()
    call_command(*map(str, arguments), stdout=out, stderr=err, **options)
    return out.getvalue(), err.getvalue()
