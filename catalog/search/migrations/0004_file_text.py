from typing import Any

from django.db import migrations

CREATE = {
    "sqlite": ["CREATE VIRTUAL TABLE search_filetext USING fts5(tokens, tokenize = 'ascii')"],
    "postgresql": [
        """CREATE TABLE search_filetext (
            rowid bigint PRIMARY KEY,
            tokens text COLLATE "C" NOT NULL,
            lexemes tsvector
                GENERATED ALWAYS AS (array_to_tsvector(string_to_array(tokens, ' '))) STORED
        )""",
        "CREATE INDEX search_filetext_tokens ON search_filetext USING gin (lexemes)",
    ],
}


def create(apps: Any, editor: Any) -> None:
    for statement in CREATE[editor.connection.vendor]:
        editor.execute(statement)


def drop(apps: Any, editor: Any) -> None:
    editor.execute("DROP TABLE search_filetext")


class Migration(migrations.Migration):
    dependencies = [("search", "0003_derived_data_version")]
    operations = [migrations.RunPython(create, drop)]
