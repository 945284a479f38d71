"""The base class of the printed indexes, and their registry."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, ClassVar, Generic, TypeVar

from catalog.accounts.access import Access
from catalog.errors import Refusal
from catalog.reports.apps import load_indexes
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.selection import Selection
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry

RowT = TypeVar("RowT")


class Index(ABC, Generic[RowT]):
    """A printed index: a stream of plain rows, and a way to format them as lines."""

    kind: ClassVar[str]  # Its name in commands, addresses and file names.
    title: ClassVar[str]
    purpose: ClassVar[str]
    when_empty: ClassVar[str]
    access: ClassVar[Access] = Access.VISITOR
    needs_documents: ClassVar[bool] = True
    is_chemical: ClassVar[bool] = False  # Not offered where chemistry is hidden.
    options_form: ClassVar[type[Options]] = Options

    def __init__(self, selection: Selection, options: Mapping[str, Any] | None = None) -> None:
        self.selection = selection
        self.options = self.options_form.chosen(options or {})
        # Set before `layout` and `entries` when they are for a PDF, which has real subscripts.
        self.is_typeset = False
        # Called now and then during long work before the first row. It raises to cancel the run.
        self.check_cancelled: Callable[[], object] = lambda: None
        self.retitled = ""  # Set by a composite index that prints it under another title.

    @property
    def printed_title(self) -> str:
        """The title on the first page, which the options may change."""
        return self.retitled or self.title

    @abstractmethod
    def rows(self) -> Iterator[RowT]:
        """Yield the rows in printed order."""

    @abstractmethod
    def record(self, row: RowT) -> dict[str, Any]:
        """Return the row as an object for JSON Lines."""

    @abstractmethod
    def layout(self) -> Layout:
        """Return the width of a line, the column heads and the legend."""

    @abstractmethod
    def entries(self, rows: Iterable[RowT]) -> Iterator[IndexEntry]:
        """Yield the rows as lines no wider than the layout, for text and PDF alike."""

    def page_style(self) -> PageStyle:
        """Return the shape of the pages, in an index that has `typeset_entries`."""
        raise NotImplementedError

    def typeset_entries(self, rows: Iterable[RowT]) -> Iterator[TypesetEntry]:
        """Yield the rows for a PDF in proportional type. Without this, it prints `entries`."""
        raise NotImplementedError

    @classmethod
    def has_typeset_entries(cls) -> bool:
        """Return whether a PDF prints `typeset_entries`.

        A subclass that changes only the fixed-width lines of another index prints those.
        """
        for base in cls.__mro__:
            if "typeset_entries" in vars(base):
                return base is not Index
            if "entries" in vars(base) or "layout" in vars(base):
                return False
        return False


IndexClassT = TypeVar("IndexClassT", bound=type[Index[Any]])
_registry: dict[str, type[Index[Any]]] = {}


def register(index: IndexClassT) -> IndexClassT:
    """Offer the index in the command and the gallery. Any app may call this once ready."""
    _registry[index.kind] = index
    return index


def list_indexes() -> list[type[Index[Any]]]:
    load_indexes()
    return list(_registry.values())


def get_index_class(kind: str) -> type[Index[Any]]:
    load_indexes()
    if kind not in _registry:
        raise Refusal(f"There is no report “{kind}”. Choose from: {', '.join(sorted(_registry))}.")
    return _registry[kind]
