"""Search and matching, compared with a plain model over random thesauri, documents and edits."""

import random

import pytest

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.inverted import lists, maintenance
from catalog.search.query.evaluation import Search
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.move import plan_move
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.models import Term
from catalog.thesaurus.vocabularies import add_missing_roles
from sdi.distribution import distribute
from tests.builders import make_document, make_term
from tests.sdi.builders import make_profile

pytestmark = pytest.mark.slow

LINKS, ROLES, YEARS = ("", "", "A", "B"), ("", "1", "2"), (1966, 1967)


class Model:
    """The rules of meaning, with no index and no closure."""

    def __init__(self):
        self.parents = {}
        self.lines = {}  # By document: (term, link, role, major).
        self.years = {}

    def above(self, term):
        return {term}.union(*map(self.above, self.parents[term]))

    def units(self, document):
        lines = self.lines[document]
        links = {link for _, link, _, _ in lines if link} or {""}
        return {link: [line for line in lines if line[1] in ("", link)] for link in links}

    def holds(self, query, document, lines):
        match query:
            case ("NOT", operand):
                return not self.holds(operand, document, lines)
            case ("AND" | "OR" as word, *operands):
                held = [self.holds(each, document, lines) for each in operands]
                return all(held) if word == "AND" else any(held)
            case ("year", year):
                return self.years[document] == year
        field, sought, wanted_role = query
        return any(
            sought in ({term} if field == "only" else self.above(term))
            and wanted_role in ("", role)
            and (major or field != "major")
            for term, _, role, major in lines
        )

    def hits(self, query, any_link):
        return {
            document
            for document, lines in self.lines.items()
            for unit in ([lines] if any_link else self.units(document).values())
            if self.holds(query, document, unit)
        }

    def scores(self, interests, document):
        return {
            link: sum(
                weight
                for term, weight, role in interests
                if self.holds(("term", term, role), document, unit)
            )
            for link, unit in self.units(document).items()
        }

    def merge(self, gone, heir):
        """Of two terms of which neither lies above the other."""
        self.parents[heir] |= self.parents.pop(gone)
        for term, parents in self.parents.items():
            self.parents[term] = {heir if each == gone else each for each in parents}
        for document, lines in self.lines.items():
            self.lines[document] = [(heir if t == gone else t, *rest) for t, *rest in lines]


class Trial:
    """Makes each random choice in the library and in the model."""

    def __init__(self, seed):
        self.chance, self.model, self.terms = random.Random(seed), Model(), {}
        for number in range(12):
            parents = self.chance.sample(list(self.terms), min(number, self.chance.randint(0, 2)))
            term = make_term(f"Term {number}", *(self.terms[each] for each in parents))
            self.terms[term.pk], self.model.parents[term.pk] = term, set(parents)
        add_missing_roles(term.vocabulary_id, ROLES)

    def term(self):
        return self.chance.choice(sorted(self.model.parents))

    def add_document(self):
        year = self.chance.choice(YEARS)
        document = make_document(year=year).pk
        self.model.years[document] = year
        self.index(document)
        return document

    def index(self, document=None):
        document, pick = (
            document or self.chance.choice(sorted(self.model.lines)),
            self.chance.choice,
        )
        lines = [
            (self.term(), pick(LINKS), pick(ROLES), pick([True, False]))
            for _ in range(self.chance.randint(0, 5))
        ]
        set_indexing({document: [IndexingLine(term, "", *rest) for term, *rest in lines]})
        self.model.lines[document] = lines

    def delete(self):
        document = self.chance.choice(sorted(self.model.lines))
        delete_documents(Document.objects.filter(pk=document))
        del self.model.lines[document]

    def move(self):
        term, parents = self.term(), {self.term() for _ in range(self.chance.randint(0, 2))}
        if parents == self.model.parents[term]:
            return
        stored = Term.objects.in_bulk()
        if any(term in self.model.above(each) for each in parents):
            with pytest.raises(Refusal):
                apply_plan(plan_move(stored[term], [stored[each] for each in parents]), None)
        else:
            apply_plan(plan_move(stored[term], [stored[each] for each in parents]), None)
            self.model.parents[term] = parents

    def merge(self):
        gone, heir = self.term(), self.term()
        stored = Term.objects.in_bulk()
        if gone not in self.model.above(heir) and heir not in self.model.above(gone):
            apply_plan(plan_merge(stored[gone], stored[heir]), None)
            self.model.merge(gone, heir)

    def merge_and_undo(self):
        gone, heir = (Term.objects.get(pk=self.term()) for _ in range(2))
        if gone != heir:
            undo(apply_plan(plan_merge(gone, heir), None), None)

    def query(self, depth=3):
        kind = self.chance.choice(
            ["AND", "OR", "NOT"] * depth + ["term", "term", "only", "major", "year"]
        )
        if kind == "year":
            return kind, self.chance.choice(YEARS)
        if kind.islower():
            return kind, self.term(), self.chance.choice(("", *ROLES))
        return kind, *(self.query(depth - 1) for _ in range(1 if kind == "NOT" else 2))

    def written(self, query):
        match query:
            case ("NOT", operand):
                return f"NOT {self.written(operand)}"
            case ("AND" | "OR" as word, *operands):
                return f"({f' {word} '.join(map(self.written, operands))})"
            case ("year", year):
                return f"year:{year}"
        field, term, role = query
        return f'{field}:"{self.terms[term].label}"{role and "/"}{role}'


@pytest.mark.parametrize("seed", range(8))
def test_search_and_matching_agree_with_the_model(reader, monkeypatch, seed):
    monkeypatch.setattr(lists, "BLOCK_BITS", 3)
    trial = Trial(seed)
    for _ in range(15):
        trial.add_document()
    edits = [trial.index, trial.delete, trial.move, trial.move, trial.merge, trial.merge_and_undo]
    for _ in range(12):
        trial.chance.choice(edits)()
        for query in (trial.query() for _ in range(3)):
            search = Search(trial.written(query))
            for any_link in (False, True):
                found = set(search.hits(scope.released(), any_link))
                assert found == trial.model.hits(query, any_link), trial.written(query)
    assert list(maintenance.find_differences()) == []

    profiles = {}
    for number in range(6):
        chosen = {(trial.term(), trial.chance.choice(ROLES)) for _ in range(4)}
        interests = [
            (term, trial.chance.choice([-9, -3, 2, 5, 9]), role) for term, role in sorted(chosen)
        ]
        interests[0] = (interests[0][0], 9, interests[0][2])
        lines = [(Term.objects.get(pk=term), weight, role) for term, weight, role in interests]
        level = trial.chance.randint(1, 9)
        profiles[make_profile(reader, *lines, name=str(number), hit_level=level)] = interests
    new = [trial.add_document() for _ in range(10)]
    trial.move()
    expected = {
        (profile.pk, document, link, score)
        for profile, interests in profiles.items()
        for document in new
        for link, score in trial.model.scores(interests, document).items()
        if score >= profile.hit_level
    }
    assert expected
    assert expected == {
        (notice.profile_id, notice.document_id, hit["link"] or "", hit["score"])
        for notice in distribute()
        for hit in notice.links
    }
    assert distribute() == []


def test_a_damaged_index_is_found_out_and_rebuilt(db):
    seals = make_term("Seals")
    document = make_document(seals)
    Document.objects.update(title="Changed behind its back")
    lists.update({}, {lists.PostingHeading(lists.GENERIC, seals.pk): [document.pk]})
    assert len(list(maintenance.find_differences())) == 3
    maintenance.rebuild()
    assert list(maintenance.find_differences()) == []
    assert list(Search("Seals AND text:behind").hits(scope.released())) == [document.pk]
