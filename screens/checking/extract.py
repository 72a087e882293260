"""Choosing fields to extract, with the first lines shown as they are chosen."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import ScrollableContainer
from textual.widgets import Static

from screens.dialogs import AskPath
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.page import Page
from screens.widgets.plain import plain
from workstation.automaton.extraction import Extraction, read_operators
from workstation.errors import AsientoError
from workstation.language import N_, _, format_count
from workstation.listings.products.extracts import delimiter_for, extract_lines, write_lines
from workstation.progress import Progress
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.search.selection import select

_EXAMPLE = "NUM:6 1XXa:26 245a:38 008/07-10:4"
_SHOWN = 60


class ExtractScreen(Page[None]):
    HEADING = N_("Extract fields")
    MANUAL = "checks"
    DEFAULT_CSS = """
    ExtractScreen > Static, ExtractScreen > ScrollableContainer { padding: 0 1; }
    ExtractScreen #lines { width: auto; margin-top: 1; }
    ExtractScreen .foot { max-height: 5; background: $surface; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", N_("Save"))]

    def compose_body(self) -> ComposeResult:
        self._boxes = Boxes(Box("fields", _("Fields"), _EXAMPLE), Box("query", _("Search")))
        self._boxes.visit("fields", len(_EXAMPLE))
        yield Form(self._boxes, self._sample)
        hint = _(
            "245a is a subfield; 1XX, any main entry; :26, a width. With no widths, lines are delimited."
        )
        yield Static(plain(hint), classes="hint")
        with ScrollableContainer():
            yield Static(id="lines")
        yield Static(classes="foot")

    def on_mount(self) -> None:
        self._sample()

    def _typed(self) -> tuple[list[str], str]:
        return self._boxes["fields"].split(), self._boxes["query"]

    def _sample(self) -> None:
        fields, query = self._typed()

        def sample() -> tuple[list[str] | None, str]:
            try:
                extraction, numbers = Extraction(read_operators(fields)), select(self.catalogue, query)
            except AsientoError as error:
                return None, str(error)
            first = (
                (stored.number, stored.record) for stored in lookup.several(self.catalogue, numbers[:_SHOWN])
            )
            lines = [line.replace("\t", " │ ") for line in extract_lines(extraction, first)]
            return lines, _("Lines to write: {count}").format(count=format_count(len(numbers)))

        self.background(sample, self._show, group="sample")

    def _show(self, sampled: tuple[list[str] | None, str]) -> None:
        lines, standing = sampled
        if lines is not None:
            self.query_one("#lines", Static).update(plain("\n".join(lines)))
        self.query_one(".foot", Static).update(plain(standing, self.colour("error") if lines is None else ""))

    def action_save(self) -> None:
        (fields, query), catalogue = self._typed(), self.catalogue
        extraction = Extraction(read_operators(fields))

        def numbered(progress: Progress) -> Iterator[tuple[int, Record]]:
            numbers = select(catalogue, query)
            for done, stored in enumerate(lookup.several(catalogue, numbers)):
                progress(done, len(numbers))
                yield stored.number, stored.record

        def write(path: Path, progress: Progress) -> str:
            write_lines(extract_lines(extraction, numbered(progress), delimiter_for(path)), path)
            return _("Written to {path}.").format(path=path)

        self.ask(
            AskPath(_("Write the lines to:"), "extract.txt" if extraction.fixed_width else "extract.csv"),
            lambda path: self.with_progress(_("Extracting"), partial(write, path), self.notify),
        )
