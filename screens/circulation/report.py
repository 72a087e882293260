"""A list of circulation that can be printed as it stands."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.lists.page import ListPage
from workstation.circulation import readers, tables
from workstation.language import N_, format_count
from workstation.listings.model import Rows


class Report[T](ListPage[T]):
    MANUAL = "circulation"
    PANE = 2
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+l", "print", N_("Print"))]

    def __init__(
        self, title: str, read: Callable[[], Sequence[T]], table: Callable[[Sequence[T]], Rows]
    ) -> None:
        super().__init__()
        self._title, self._reading, self._table = title, read, table
        self._names_readers = table is not tables.transits

    def fetch(self) -> Sequence[T]:
        return self._reading()

    def table(self, items: Sequence[T]) -> Rows:
        return self._table(items)

    def detail(self, item: T) -> str:
        """The row in full, since the list cuts long cells."""
        return " · ".join(filter(None, self._table([item])[1][0]))

    def listed(self) -> None:
        self.set_heading(f"{self._title} ({format_count(len(self.items))})")

    def action_print(self) -> None:
        listed = readers.exported(self.catalogue, self.items) if self._names_readers else self.items
        self.preview(lambda: tables.printed(self._title, self._table(listed)))
