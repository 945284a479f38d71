"""Jobs were stored under the dotted paths of their functions. Give them their stable names."""

from django.apps.registry import Apps
from django.db import migrations, models

NAMES = {
    "catalog.documents.compounds.upkeep.rebuild_in_worker": "rebuild-keywords",
    "catalog.documents.importing.job.import_upload": "import-documents",
    "catalog.documents.importing.job.undo_upload": "undo-document-import",
    "catalog.reports.ordering.runs.print_index": "print-index",
    "catalog.suggest.learning.evaluate_as_job": "evaluate-suggestions",
    "catalog.suggest.learning.train_as_job": "train-suggestions",
    "catalog.thesaurus.exporting.views.write_export": "export-thesaurus",
    "catalog.thesaurus.importing.views.import_upload": "import-thesaurus",
    "indexer.backup.views.back_up": "backup",
    "sdi.delivery.sending.send_as_job": "send-digests",
    "sdi.distribution.distribute_as_job": "distribute",
}
OLD_TASK = "catalog.jobs.running.run_job"
NEW_TASK = "catalog.jobs.tasks.run_job"


def store_names(apps: Apps, schema_editor: object) -> None:
    jobs = apps.get_model("jobs", "Job").objects
    for path, name in NAMES.items():
        jobs.filter(work=path).update(work=name)
    tasks = apps.get_model("django_tasks_database", "DBTaskResult").objects
    tasks.filter(task_path=OLD_TASK).update(task_path=NEW_TASK)


def store_paths(apps: Apps, schema_editor: object) -> None:
    jobs = apps.get_model("jobs", "Job").objects
    for path, name in NAMES.items():
        jobs.filter(work=name).update(work=path)
    tasks = apps.get_model("django_tasks_database", "DBTaskResult").objects
    tasks.filter(task_path=NEW_TASK).update(task_path=OLD_TASK)


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0002_previews"),
        ("django_tasks_database", "0021_conditional_partial_index_ordering"),
    ]

    operations = [
        migrations.AlterField(
            model_name="job",
            name="work",
            field=models.CharField(help_text="The job’s stable name.", max_length=200),
        ),
        migrations.RunPython(store_names, store_paths),
    ]
