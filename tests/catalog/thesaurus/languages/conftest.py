import json
from html import unescape
from pathlib import Path

import pytest
from django.core.management import call_command
from django.utils.html import strip_tags
from rdflib import Graph
from rdflib.compare import isomorphic

from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import Term

CASES = Path(__file__).parent / "cases"
PREFIXES = """
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix iso: <http://purl.org/iso25964/skos-thes#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix : <http://example.org/t/> .
@prefix o: <http://other.example/> .
"""


class Library:
    """Commands and pages, over small invented vocabularies."""

    def __init__(self, capsys, folder):
        self.capsys = capsys
        self.folder = folder

    def run(self, *arguments):
        self.capsys.readouterr()
        call_command(*arguments)
        return self.capsys.readouterr()

    def load_case(self, name, *options):
        self.run("import_thesaurus", CASES / name, *options)
        return (CASES / name).read_text()

    def load(self, turtle, slug="main", **options):
        return import_thesaurus((PREFIXES + turtle).encode(), slug, **options)

    def load_documents(self, *terms_of_each, slug="main", first=1):
        lines = []
        for number, terms in enumerate(terms_of_each, first):
            assigned = [{"term": term} for term in terms]
            record = {"accession": str(number), "title": f"Paper {number}", "terms": assigned}
            lines.append(json.dumps(record))
        path = self.folder / "documents.jsonl"
        path.write_text("\n".join(lines))
        self.run("import_documents", path, "--vocabulary", slug)

    def term(self, label):
        return Term.objects.get(label=label)

    def merge(self, label, into):
        return apply_plan(plan_merge(self.term(label), self.term(into)), None)

    def report(self, kind, *options):
        printed = self.run("report", kind, "--format", "jsonl", *options).out
        return [json.loads(line) for line in printed.splitlines()]

    def export(self):
        return Graph().parse(data=self.run("export_thesaurus", "--format", "turtle").out)

    def exports(self, turtle):
        return isomorphic(self.export(), Graph().parse(data=PREFIXES + turtle))

    def says(self, turtle):
        return set(Graph().parse(data=PREFIXES + turtle)) <= set(self.export())

    def read(self, client, address):
        """Return the words of a page's main part."""
        response = client.get(address)
        assert response.status_code == 200
        html = response.content.decode().partition("<h1")[2]
        return " ".join(unescape(strip_tags("<h1" + html)).split())


@pytest.fixture
def library(db, capsys, tmp_path):
    return Library(capsys, tmp_path)
