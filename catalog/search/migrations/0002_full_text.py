from typing import Any

from django.db import migrations

CREATE = {
    "sqlite": ["CREATE VIRTUAL TABLE search_fulltext USING fts5(tokens, tokenize = 'ascii')"],
    "postgresql": [
        """CREATE TABLE search_fulltext (
            rowid bigint PRIMARY KEY,
            tokens text COLLATE "C" NOT NULL,
            lexemes tsvector
                GENERATED ALWAYS AS (array_to_tsvector(string_to_array(tokens, ' '))) STORED
        )""",
        "CREATE INDEX search_fulltext_tokens ON search_fulltext USING gin (lexemes)",
    ],
}


def create(apps: Any, editor: Any) -> None:
    for statement in CREATE[editor.connection.vendor]:
        editor.execute(statement)


def drop(apps: Any, editor: Any) -> None:
    editor.execute("DROP TABLE search_fulltext")


class Migration(migrations.Migration):
    dependencies = [("search", "0001_inverted_file")]
    operations = [migrations.RunPython(create, drop)]
