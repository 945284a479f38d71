"""Lets documents pass between a term and the queue of words that wait for one.

The documents app lies above this one, so it registers a `WaitingWordsHandler` when it is ready.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from typing import Any

from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.term_references import ReassignmentLog

# The key in `Change.handovers` of a `WaitingLog`.
WAITING = "waiting documents"

# {"moves": [[document id, lines removed, lines added], ...], "rejections": [...]}
WaitingLog = dict[str, list[Any]]


class WaitingWordsHandler(ABC):
    """Moves documents' lines into and out of the queue."""

    @abstractmethod
    def post(self, vocabulary: Vocabulary, alerts: bool = True) -> WaitingLog:
        """Assign the waiting words that now validate."""

    @abstractmethod
    def queue_terms(self, words_by_term: Mapping[int, str]) -> WaitingLog:
        """Make the documents of each term wait under the words given for it."""

    @abstractmethod
    def release_terms(self, term_ids: Collection[int]) -> WaitingLog:
        """Make the documents of terms that are about to be deleted wait under their own words."""

    @abstractmethod
    def release_words(self, entries: Collection[tuple[int, str]]) -> WaitingLog:
        """Queue what was assigned through entry terms that are gone, each a term id and label."""

    @abstractmethod
    def reverse(self, log: WaitingLog) -> WaitingLog:
        """Reverse the log, but not for a document in which those lines have since been edited."""


_handlers: list[WaitingWordsHandler] = []


def register_waiting_words(handler: WaitingWordsHandler) -> None:
    _handlers[:] = [handler]


def get_waiting_words() -> WaitingWordsHandler:
    return _handlers[0]


def add_to_log(log: ReassignmentLog, waiting: WaitingLog) -> None:
    """Append what happened to waiting documents to a change's log."""
    for name, items in waiting.items():
        if items:
            logged = log.setdefault(WAITING, {"moves": []})
            logged.setdefault(name, []).extend(items)
