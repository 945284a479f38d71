import os
import subprocess
import sys

import pytest
from django.conf import settings
from django.core.management import CommandError

from tests.builders import run


def test_arguments_are_utf8_in_an_ascii_locale(tmp_path):
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "DUALDEX_DATA": str(tmp_path)}
    command = [sys.executable, settings.BASE_DIR / "manage.py", "search", "--é"]
    refusal = subprocess.run(
        [*command, "x"], env=os.environ | bare, capture_output=True, check=False
    )
    assert "--é" in refusal.stderr.decode()


def test_a_query_in_another_encoding_is_refused():
    with pytest.raises(CommandError, match="not in UTF-8"):
        run("report", "author", "--query", os.fsdecode(b"\xc9ther"))
