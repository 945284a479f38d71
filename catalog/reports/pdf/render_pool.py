"""Typesetting many files of HTML, in further processes once there are enough to repay them."""

import multiprocessing
import os
import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

from catalog.errors import Refusal
from catalog.reports.pdf.page_drawing import draw_file
from catalog.reports.pdf.page_model import Page
from catalog.reports.pdf.typesetter import raise_gc_threshold, typeset_file

MAX_PROCESSES = 4
MIN_FILES_FOR_PROCESSES = 3
SECONDS_BETWEEN_CHECKS = 0.25


class RenderPool:
    """Turns HTML or pages into PDF files. Work waits on disk, so that memory does not grow."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sources: list[Path] = []
        self._futures: list[Future[Path]] = []
        self._pool: ProcessPoolExecutor | None = None
        self._processes = min(MAX_PROCESSES, os.cpu_count() or 1)

    def add(self, html: str) -> None:
        source = self._folder / f"{len(self._sources)}.html"
        source.write_text(html, encoding="utf-8")
        self._add_source(source)

    def add_pages(self, pages: Sequence[Page], has_links: bool) -> None:
        source = self._folder / f"{len(self._sources)}.pages"
        source.write_bytes(pickle.dumps((pages, has_links)))
        self._add_source(source)

    def _add_source(self, source: Path) -> None:
        self._sources.append(source)
        if self._processes == 1 or len(self._sources) < MIN_FILES_FOR_PROCESSES:
            return
        if not self._pool:
            # A fork would inherit the database connection and the locks of the site's threads.
            spawn = multiprocessing.get_context("spawn")
            self._pool = ProcessPoolExecutor(self._processes, spawn, raise_gc_threshold)
        try:
            for source in self._sources[len(self._futures) :]:
                self._futures.append(self._pool.submit(_render_file, source))
        except BrokenProcessPool as error:
            raise _make_stopped_error() from error

    def finished(self, check_cancelled: Callable[[], object] = lambda: None) -> Iterator[Path]:
        """Yield the PDF files in the order in which their sources were added.

        `check_cancelled` is called while another process is awaited, and raises to stop the wait.
        """
        if not self._pool:
            yield from map(_render_file, self._sources)
        try:
            for future in self._futures:
                while wait([future], SECONDS_BETWEEN_CHECKS).not_done:
                    check_cancelled()
                yield future.result()
        except BrokenProcessPool as error:
            raise _make_stopped_error() from error

    def close(self) -> None:
        """End the processes, without waiting for work that is no longer wanted."""
        if not self._pool:
            return
        if not all(future.done() for future in self._futures):
            for process in list(self._pool._processes.values()):  # No public way before 3.14.
                process.terminate()
        self._pool.shutdown()


def _render_file(source: Path) -> Path:
    if source.suffix == ".html":
        return typeset_file(source)
    return draw_file(source)


def _make_stopped_error() -> Refusal:
    return Refusal("Typesetting was stopped from outside, perhaps for lack of memory.")
