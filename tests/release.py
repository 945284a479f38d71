"""The code of release 1, taken from this checkout's history."""

import subprocess
from pathlib import Path

import pytest

RELEASE = "ee1f77c"
ROOT = Path(__file__).parents[1]


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"This checkout's history does not hold {RELEASE}")
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
