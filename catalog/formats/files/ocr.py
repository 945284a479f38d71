"""Reads the picture of a page with Tesseract, where that is installed."""

import os
import shutil
import subprocess

from catalog import limits


def find_tesseract() -> str | None:
    """Return the path of Tesseract's program, or None if it is not installed."""
    return shutil.which("tesseract")


def recognise_text(picture: bytes, dots_per_inch: int) -> str:
    """Return the words in a picture. Raises `subprocess.SubprocessError` if Tesseract fails."""
    command = [find_tesseract() or "tesseract", "stdin", "stdout", "--dpi", str(dots_per_inch)]
    command += ["--psm", "1"]  # Finds out which way up the page lies.
    if languages := os.environ.get("DUALDEX_OCR_LANGUAGES"):
        command += ["-l", languages]
    finished = subprocess.run(
        command,
        input=picture,
        capture_output=True,
        check=True,
        timeout=limits.SECONDS_PER_PAGE * 0.8,
        env=os.environ | {"OMP_THREAD_LIMIT": "1"},
    )
    return finished.stdout.decode(errors="replace")
