"""bin/install, in a copy of its own and with a stand-in for Python."""

import os
import shutil
import subprocess

import pytest
from django.conf import settings

pytestmark = pytest.mark.slow


@pytest.fixture
def install(tmp_path):
    shutil.copytree(settings.BASE_DIR / "bin", tmp_path / "bin")
    (tmp_path / "requirements.txt").write_text("one==1\n")

    def install_with(script, python="python"):
        stand_in = tmp_path / python
        stand_in.parent.mkdir(parents=True, exist_ok=True)
        stand_in.write_text(f"#!/bin/sh\n{script}\n")
        stand_in.chmod(0o755)
        stand_in.with_name("pip").touch()
        environment = os.environ | {"PYTHON": str(stand_in)}
        return subprocess.run(
            [tmp_path / "bin/install"], env=environment, capture_output=True, text=True
        )

    return install_with


@pytest.mark.parametrize(
    ("script", "python", "advice"),
    [
        ("exit 1", "python", "needs Python 3.11"),
        ('case "$2" in *venv*) exit 1;; esac; echo 3.12', "python", "install python3.12-venv"),
        ("[ $# -gt 0 ] || exit 3", ".venv/bin/python", "brew install pango"),
    ],
)
def test_what_is_missing_is_named_with_its_remedy(install, script, python, advice):
    outcome = install(script, python)
    assert outcome.returncode == 1
    assert advice in outcome.stderr


def test_requirements_are_installed_again_only_when_they_change(install, tmp_path):
    assert "Installing" in install("", ".venv/bin/python").stderr
    assert install("", ".venv/bin/python").stderr == ""
    (tmp_path / "requirements.txt").write_text("one==2\n")
    assert "Installing" in install("", ".venv/bin/python").stderr
