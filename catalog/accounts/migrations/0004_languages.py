from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_reset_requests"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="term_language",
            field=models.CharField(blank=True, default="", editable=False, max_length=35),
        ),
    ]
