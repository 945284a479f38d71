"""A report that is made of other indexes, one after another."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

from catalog.reports.index import Index
from catalog.reports.layout import IndexEntry, Layout


class CompositeIndex(Index[Any]):
    """A report with no rows of its own. Each part starts a page; an empty part is left out."""

    is_book: ClassVar[bool] = False  # With a title page and contents.

    @abstractmethod
    def parts(self) -> Iterator[Index[Any]]:
        """Yield the indexes one at a time, so that only one is in memory."""

    def rows(self) -> Iterator[Any]:
        return iter(())

    def record(self, row: Any) -> dict[str, Any]:
        raise TypeError("A row belongs to one of the parts.")

    def layout(self) -> Layout:
        return Layout(80, columns=1)

    def entries(self, rows: Iterable[Any]) -> Iterator[IndexEntry]:
        return iter(())
