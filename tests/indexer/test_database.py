"""What must be the same on SQLite and on PostgreSQL. CI runs it on both."""

import random
import socket
import subprocess
import sys
import threading

import pytest
from django.conf import settings
from django.db import IntegrityError, connection, transaction

from catalog.accounts.models import User
from catalog.database import insert_rows
from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import Author, Document
from catalog.thesaurus.models import Section, Term
from indexer.config.database import parse_postgresql_url
from tests.builders import make_document, make_term, run
from tests.libraries import ON_POSTGRESQL, same_library


def test_a_url_may_hold_signs_and_options():
    given = parse_postgresql_url("postgres://me:p%40%24s@127.0.0.1:6543/shelf?sslmode=require")
    parts = [given[part] for part in ("USER", "PASSWORD", "HOST", "PORT", "NAME")]
    assert parts == ["me", "p@$s", "127.0.0.1", "6543", "shelf"]
    assert given["OPTIONS"]["sslmode"] == "require"


@pytest.mark.parametrize(
    ("url", "advice"),
    [
        ("mysql://me:secret@127.0.0.1/shelf", "does not begin"),
        ("postgresql://me:secret@127.0.0.1", "no database"),
        ("postgresql://me:secret@127.0.0.1:x/shelf", "not a number"),
        ("postgresql://me:my@secret@127.0.0.1/shelf", "%40"),
        ("postgresql://me:secret%@127.0.0.1/shelf", "%25"),
        ("postgresql://me:secret@127.0.0.1/shelf?colour=red", "options"),
    ],
)
def test_a_bad_url_is_refused_without_showing_its_password(url, advice):
    with pytest.raises(SystemExit, match=advice) as refusal:
        parse_postgresql_url(url)
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize("command", [["migrate"], ["search", "heat"]])
def test_a_server_that_does_not_answer_is_one_message(command):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        url = f"postgresql://me:secret@127.0.0.1:{silent.getsockname()[1]}/shelf"
        done = subprocess.run(
            [sys.executable, settings.BASE_DIR / "manage.py", *command],
            env=same_library() | {"DATABASE_URL": url},
            capture_output=True,
            text=True,
        )
    [message] = done.stderr.splitlines()
    assert done.returncode == 1
    assert "cannot be reached" in message
    assert "secret" not in message


def test_text_is_ordered_by_code_point(db):
    names = ["b", "Z", "é", "a-z", "ab", "A", "_x"]
    User.objects.bulk_create(User(username=name) for name in names)
    assert [user.username for user in User.objects.order_by("username")] == sorted(names)


def test_terms_with_no_section_are_listed_first(as_curator):
    loose = make_term("Zinc")
    section = Section.objects.create(vocabulary=loose.vocabulary, number=7, name="Acids")
    placed = make_term("Acetic acid", section=section)
    listed = as_curator.get("/admin/thesaurus/term/?o=3").context["cl"].result_list
    assert list(listed) == [loose, placed]


def test_stored_json_keeps_the_order_of_its_keys(db):
    assert list(make_document(extra={"shelf": "4", "a": "1"}).extra) == ["shelf", "a"]


def test_looking_for_a_nul_finds_nothing(as_curator):
    make_term("Heat")
    assert not Term.objects.filter(label="He\x00at").exists()
    assert as_curator.get("/admin/thesaurus/term/?label=a%00b").status_code == 200


def test_the_longest_and_widest_words_can_be_indexed(db):
    chance = random.Random(0)  # Random, because PostgreSQL compresses what it indexes.

    def wide(length):
        return "".join(chr(chance.randrange(0x20000, 0x2A6D6)) for _ in range(length))

    term = make_term(wide(500), synonyms=[wide(500)], uri=wide(500))
    document = make_document(term, title=wide(900), authors=[wide(500)], doi=wide(300))
    assert run("search", f'term:"{term.label}"')[0] == "1\n"
    set_indexing({document.pk: [IndexingLine(None, wide(2000), vocabulary_id=term.vocabulary_id)]})
    assert document.invalid_terms.count() == 1


def test_a_phrase_is_found_after_hundreds_of_its_first_word(db):
    make_document(abstract="the cat " * 400 + "the walrus")
    assert run("search", 'text:"the wal*"')[0] == "1\n"
    assert run("search", 'text:"walrus the"')[0] == ""


def test_rows_go_in_as_they_are_or_not_at_all(db):
    document, names = make_document(), ["tab\there", "line\nbreak", "\\N", "", "100%s"]
    columns = ("document_id", "position", "name")
    insert_rows(Author, columns, ((document.pk, *each) for each in enumerate(names)))
    with pytest.raises(IntegrityError), transaction.atomic():
        insert_rows(Author, columns, [(document.pk, 8, "Sound"), (document.pk, 9, None)])
    assert document.author_names == names


def test_a_lone_write_waits_for_a_transaction_and_a_read_does_not(transactional_db):
    make_document(title="First")
    has_read, has_written = threading.Event(), threading.Event()

    def read_then_write():
        Document.objects.get()
        has_read.set()
        Document.objects.update(title="Third")
        has_written.set()
        connection.close()

    other = threading.Thread(target=read_then_write)
    with transaction.atomic():
        other.start()
        assert has_read.wait(60)
        assert not has_written.wait(0.3)
        Document.objects.update(title="Second")
    other.join()
    assert Document.objects.get().title == "Third"


@pytest.mark.skipif(not ON_POSTGRESQL, reason="SQLite plans without statistics")
def test_the_planner_learns_of_many_new_rows_at_once(db):
    document = make_document()
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE documents_author")
        rows = ((document.pk, place, "One, A.") for place in range(500))
        insert_rows(Author, ("document_id", "position", "name"), rows)
    assert "rows=500 " in Author.objects.all().explain()
