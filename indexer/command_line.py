"""The entry point of `dualdex COMMAND` and `python manage.py COMMAND`."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # In a bare locale "Éther" arrives as stray bytes, in a query and a file's name alike.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "indexer.settings")
    execute_from_command_line(sys.argv)
