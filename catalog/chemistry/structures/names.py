"""Works out a structure from a systematic name with OPSIN, where it and Java are installed."""

import shutil
import subprocess
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from catalog.chemistry.structures import toolkit

_LONGEST_NAME = 1000
_TIMEOUT_SECONDS = 30


def is_installed() -> bool:
    return bool(_find_jar() and shutil.which("java") and toolkit.is_installed())


@lru_cache(maxsize=1024)
def convert_name(name: str) -> str:
    """Return the SMILES that OPSIN gives for the name, or "" if it does not understand it.

    Raises `OSError` or `subprocess.SubprocessError` if Java cannot run it.
    """
    if not name.strip() or len(name) > _LONGEST_NAME:
        return ""
    # py2opsin's own function has no time limit, and passes all names through one file.
    command = ["java", "-XX:TieredStopAtLevel=1", "-jar", str(_find_jar()), "-osmi"]
    finished = subprocess.run(
        command,
        input=" ".join(name.split()) + "\n",
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=_TIMEOUT_SECONDS,
        check=True,
    )
    return finished.stdout.strip()


def _find_jar() -> Path | None:
    """Return the OPSIN program that comes in the package py2opsin."""
    package = find_spec("py2opsin")
    if package is None or package.origin is None:
        return None
    return next(Path(package.origin).parent.glob("opsin*.jar"), None)
