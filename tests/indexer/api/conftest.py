from types import SimpleNamespace

import pytest
from django.test import Client

from catalog.accounts.tokens.authentication import issue_token
from catalog.thesaurus.vocabularies import add_missing_roles
from tests.builders import make_term


@pytest.fixture
def call(db):
    """`call(user, "GET /terms?q=x")`, with that user's token, or with none for None."""
    tokens = {}

    def send(user, line, body=None):
        if user and user not in tokens:
            tokens[user] = issue_token(user, "Tests")
        method, path = line.split(" ", 1)
        client = Client(
            enforce_csrf_checks=True,
            headers={"Authorization": f"Bearer {tokens[user]}"} if user else {},
        )
        if method == "GET":
            return client.get(f"/api/v1{path}")
        return getattr(client, method.lower())(f"/api/v1{path}", body, "application/json")

    return send


@pytest.fixture
def terms(db):
    ketones = make_term("Ketones")
    add_missing_roles(ketones.vocabulary_id, ["1"])
    acetone = make_term("Acetone", ketones, synonyms=["Propanone"])
    return SimpleNamespace(ketones=ketones, acetone=acetone, seals=make_term("Seals"))
