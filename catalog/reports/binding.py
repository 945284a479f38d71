"""Leaves to one PDF: numbered, typeset a few dozen at a time, joined and bookmarked.

WeasyPrint holds a whole document in memory, so no call is given more than a gathering.
"""

import io
import multiprocessing
import os
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from itertools import chain, groupby, islice
from typing import NamedTuple

from catalog.database import chunked
from catalog.errors import Refusal
from catalog.reports.leaves import Leaf, as_html
from catalog.reports.pages import Style
from catalog.reports.typesetter import load_weasyprint, typeset

PAGES_A_GATHERING = 40
MOST_PROCESSES = 2
_BOOKMARK_LEVELS = {Style.TITLE: 0, Style.PART: 1, Style.LETTER: 2}


class Bookmark(NamedTuple):
    label: str
    level: int
    page: int  # From 0.


def bind(leaves: Iterable[Leaf], title: str) -> bytes:
    """The leaves may come from several indexes; their page numbers run on."""
    load_weasyprint()  # Refuse here, before any work is handed out.
    bookmarks: list[Bookmark] = []
    gatherings = list(_typeset_all(_gatherings(_noting_bookmarks(leaves, bookmarks))))
    return _join(gatherings, bookmarks, title)


def _noting_bookmarks(leaves: Iterable[Leaf], bookmarks: list[Bookmark]) -> Iterator[Leaf]:
    for number, leaf in enumerate(leaves):
        bookmarks += [
            Bookmark(text, _BOOKMARK_LEVELS[style], number)
            for text, style in leaf.page.lines
            if style in _BOOKMARK_LEVELS
        ]
        yield leaf


def _gatherings(leaves: Iterable[Leaf]) -> Iterator[str]:
    number = 1
    for _, of_one_index in groupby(leaves, key=lambda leaf: leaf.frame):
        for gathering in chunked(of_one_index, PAGES_A_GATHERING):
            yield as_html(gathering, number)
            number += len(gathering)


def _typeset_all(gatherings: Iterator[str]) -> Iterator[bytes]:
    processes = min(MOST_PROCESSES, os.cpu_count() or 1)
    first = list(islice(gatherings, 3))
    if processes == 1 or len(first) < 3:  # Too short to repay the start of a process.
        yield from map(typeset, chain(first, gatherings))
        return
    # A fork would inherit the database connection and the locks of the site's threads.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"))
    waiting: deque[Future[bytes]] = deque()
    try:
        for html in chain(first, gatherings):
            waiting.append(pool.submit(typeset, html))
            if len(waiting) > 2 * processes:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)
    except BrokenProcessPool as error:
        raise Refusal(
            "Typesetting was stopped from outside, perhaps for lack of memory."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _join(gatherings: Iterable[bytes], bookmarks: Iterable[Bookmark], title: str) -> bytes:
    import pikepdf  # Slow to load, and most commands never need it.

    with ExitStack() as still_open:
        book = still_open.enter_context(pikepdf.new())
        for gathering in gatherings:
            book.pages.extend(still_open.enter_context(pikepdf.open(io.BytesIO(gathering))).pages)
        with book.open_outline() as outline:
            branches = [(-1, outline.root)]
            for label, level, page in bookmarks:
                while branches[-1][0] >= level:
                    branches.pop()
                item = pikepdf.OutlineItem(label, page)
                branches[-1][1].append(item)
                branches.append((level, item.children))
        book.docinfo["/Title"] = title
        book.docinfo["/Creator"] = "Dualdex"
        bound = io.BytesIO()
        book.save(bound, object_stream_mode=pikepdf.ObjectStreamMode.generate)
        return bound.getvalue()
