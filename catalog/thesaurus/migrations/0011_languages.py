import django.db.models.deletion
from django.db import migrations, models

import catalog.thesaurus.models.terms


class Migration(migrations.Migration):
    dependencies = [
        ("thesaurus", "0010_logo"),
    ]

    operations = [
        migrations.AddField(
            model_name="vocabulary",
            name="decimal_notation",
            field=models.BooleanField(
                default=False,
                help_text="Notations sort as decimal fractions, as in Dewey or UDC: 621.39 before 621.4.",
            ),
        ),
        migrations.AddField(
            model_name="vocabulary",
            name="icu_version",
            field=models.CharField(
                default=catalog.thesaurus.models.terms.get_icu_version,
                editable=False,
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="entryterm",
            name="initial",
            field=models.CharField(editable=False, max_length=4),
        ),
        migrations.AlterField(
            model_name="term",
            name="initial",
            field=models.CharField(editable=False, max_length=4),
        ),
        migrations.CreateModel(
            name="TermMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("exactMatch", "Exact match"),
                            ("closeMatch", "Close match"),
                            ("broadMatch", "Broader match"),
                            ("narrowMatch", "Narrower match"),
                            ("relatedMatch", "Related match"),
                            ("mappingRelation", "Other match"),
                        ],
                        default="exactMatch",
                        max_length=20,
                    ),
                ),
                ("uri", models.CharField(db_index=True, max_length=500, verbose_name="URI")),
                ("rejected", models.BooleanField(default=False)),
                (
                    "term",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="mappings",
                        to="thesaurus.term",
                    ),
                ),
            ],
            options={
                "verbose_name": "mapping",
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(fields=("term", "kind", "uri"), name="one_mapping")
                ],
            },
        ),
    ]
