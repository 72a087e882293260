"""Choosing fields to extract, with the first lines shown as they are chosen."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import AskPath
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.lists.page import ListPage
from screens.lists.rows import Cell
from workstation.automaton.extraction import Extraction, read_operators
from workstation.errors import AsientoError
from workstation.language import N_, _, format_count
from workstation.listings.products.extracts import delimiter_for, extract_lines, write_lines
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.search.selection import select

_EXAMPLE = "NUM:6 1XXa:26 245a:38 008/07-10:4"
_SHOWN = 60


class ExtractScreen(ListPage[str]):
    HEADING = N_("Extract fields")
    MANUAL = "checks"
    PANE = 2
    WRAPS = True
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", N_("Save"))]

    boxes: Boxes

    def make_boxes(self) -> Boxes:
        boxes = Boxes(Box("fields", _("Fields"), _EXAMPLE), Box("query", _("Search")))
        boxes.visit("fields", len(_EXAMPLE))
        return boxes

    def _typed(self) -> tuple[Extraction, Sequence[int]]:
        fields = self.boxes["fields"].split()
        return Extraction(read_operators(fields)), select(self.catalogue, self.boxes["query"])

    def _numbered(self, numbers: Sequence[int], progress: Progress) -> Iterator[tuple[int, Record]]:
        for done, stored in enumerate(lookup.several(self.catalogue, numbers)):
            progress(done, len(numbers))
            yield stored.number, stored.record

    def fetch(self) -> list[str]:
        extraction, numbers = self._typed()
        self._count = len(numbers)
        return list(extract_lines(extraction, self._numbered(numbers[:_SHOWN], unwatched)))

    def cells(self, item: str) -> list[Cell]:
        return [item.replace("\t", " │ ")]

    def detail(self, item: str) -> str:
        return _(
            "245a is a subfield; 1XX, any main entry; :26, a width. With no widths, lines are delimited."
        )

    def listed(self) -> None:
        self.stand(_("Lines to write: {count}").format(count=format_count(self._count)))

    def complain(self, error: AsientoError | str) -> None:
        """What is half typed is refused at every key, so the reason stands quietly over the last lines."""
        self.stand(str(error), self.colour("error"))

    def action_save(self) -> None:
        extraction, numbers = self._typed()

        def write(path: Path, progress: Progress) -> str:
            write_lines(
                extract_lines(extraction, self._numbered(numbers, progress), delimiter_for(path)), path
            )
            return _("Written to {path}.").format(path=path)

        self.ask(
            AskPath(_("Write the lines to:"), "extract.txt" if extraction.fixed_width else "extract.csv"),
            lambda path: self.with_progress(_("Extracting"), partial(write, path), self.notify),
        )
