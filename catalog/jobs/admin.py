"""Hides the task queue's admin page: the jobs' own pages say the same in a librarian's words."""

from django.contrib import admin
from django_tasks_db import admin as _registers_its_page  # noqa: F401
from django_tasks_db.models import DBTaskResult

admin.site.unregister(DBTaskResult)
