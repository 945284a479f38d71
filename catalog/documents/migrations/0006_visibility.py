from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("documents", "0005_compounds")]

    operations = [
        migrations.AddIndex(
            model_name="document",
            index=models.Index(fields=["status", "restricted", "id"], name="document_visibility"),
        ),
        # See `change_stamp.py`. The table stays on the way back, since triggers refer to it.
        migrations.RunSQL(
            [
                "CREATE TABLE IF NOT EXISTS documents_changestamp (stamp bigint NOT NULL)",
                "DELETE FROM documents_changestamp",
                "INSERT INTO documents_changestamp VALUES (0)",
            ],
            reverse_sql=migrations.RunSQL.noop,
        ),
    ]
