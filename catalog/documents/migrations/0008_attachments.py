from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def list_attached_files(apps: Any, editor: Any) -> None:
    """Give each document's one file a row. Its text is read once all migrations have run."""
    Attachment = apps.get_model("documents", "Attachment")
    documents = apps.get_model("documents", "Document").objects.exclude(attachment="")
    Attachment.objects.bulk_create(
        Attachment(document_id=pk, position=0, key=key, name=name)
        for pk, key, name in documents.values_list("pk", "attachment", "attachment_name")
    )
    if editor.connection.vendor == "postgresql":
        editor.connection.check_constraints()  # It makes no index while checks are pending.


class Migration(migrations.Migration):
    dependencies = [
        ("documents", "0007_publication_fields"),
    ]

    operations = [
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveIntegerField()),
                ("key", models.CharField(db_index=True, max_length=32)),
                ("name", models.CharField(max_length=255)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("read", "Read"),
                            ("partly_read", "Partly Read"),
                            ("scan", "Scan"),
                            ("no_text", "No Text"),
                            ("locked", "Locked"),
                            ("damaged", "Damaged"),
                            ("unsupported", "Unsupported"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=12,
                    ),
                ),
                ("message", models.TextField(blank=True)),
                ("kind", models.CharField(blank=True, max_length=10)),
                ("page_count", models.PositiveIntegerField(blank=True, null=True)),
                ("checksum", models.CharField(blank=True, db_index=True, max_length=64)),
                ("text_checksum", models.CharField(blank=True, max_length=64)),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="documents.document",
                    ),
                ),
            ],
            options={
                "ordering": ["position", "pk"],
            },
        ),
        migrations.CreateModel(
            name="TextPiece",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("page", models.PositiveIntegerField(blank=True, null=True)),
                ("text", models.TextField()),
                (
                    "attachment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pieces",
                        to="documents.attachment",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="attachment",
            constraint=models.UniqueConstraint(fields=("document", "key"), name="one_attachment"),
        ),
        migrations.RunPython(list_attached_files, migrations.RunPython.noop),
    ]
