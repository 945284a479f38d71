import pytest

from tests.builders import make_term


@pytest.fixture
def ketones(db):
    return make_term("Ketones")


@pytest.fixture
def acetone(ketones):
    return make_term("Acetone", ketones, synonyms=["Propanone"])


@pytest.fixture
def seals(db):
    return make_term("Seals")
