from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from catalog.documents import attachments
from catalog.documents.invalid_terms.decisions import accept_as_term
from catalog.documents.models import Document
from catalog.search.models import PostingList
from catalog.thesaurus.models import EntryTerm, LabelWord, PostOn, Relation, Term, Vocabulary
from tests.builders import run


def differences(*options):
    out = StringIO()
    with pytest.raises(CommandError, match="difference"):
        call_command("verify", *options, stdout=out, stderr=StringIO())
    return out.getvalue()


def test_each_kind_of_damage_is_found_and_mended(library):
    assert run("verify")[0] == ""
    seals = Term.objects.filter(label="Seals")
    for damage, said in [
        (PostOn.objects.filter(posts_on__label="Closures").delete, "“Seals” does not post"),
        (lambda: seals.update(filing_key=b"x"), "the term “Seals”"),
        (lambda: EntryTerm.objects.update(initial="Z"), "entry term “Gaskets”"),
        (lambda: Document.objects.update(accession_key=b""), "document “1”"),
        (lambda: seals.update(term_code=None), "Term codes"),
        (LabelWord.objects.all().delete, "completes typed terms"),
        (lambda: Document.objects.update(title="Other"), "search index is out of date"),
        (PostingList.objects.filter(field="term").delete, "posting lists"),
        (lambda: PostingList.objects.update(documents=b"nonsense"), "cannot be read"),
    ]:
        damage()
        assert said in differences()
        assert run("verify", "--rebuild")[0] == ""


def test_what_rebuilding_cannot_mend_is_still_named(library):
    attachments.get_path(library.attachment).unlink()
    assert "“seals.pdf” of document 1 is missing" in differences("--rebuild")
    tie = Relation.objects.get()
    Relation.objects.create(source=tie.target, kind=tie.kind, target=tie.source)
    assert "post on each other: Closures; Seals" in differences()


def test_a_term_accepted_from_the_review_queue_gets_its_code(library, curator):
    accept_as_term("Valves", Vocabulary.objects.get(), curator)
    assert run("verify")[0] == ""
