from django.contrib import admin
from django_tasks_db import admin as _registers_its_page  # noqa: F401
from django_tasks_db.models import DBTaskResult

# The jobs' own pages say the same in a librarian's words.
admin.site.unregister(DBTaskResult)
