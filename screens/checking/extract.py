"""Choosing fields to extract, with the first lines shown as they are chosen."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, ScrollableContainer
from textual.widgets import Input, Static

from screens.dialogs import AskPath
from screens.page import STYLES, Page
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
    CSS_PATH = STYLES / "checking.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", N_("Save"))]

    def compose_body(self) -> ComposeResult:
        for label, name, value in ((_("Fields"), "fields", _EXAMPLE), (_("Search"), "query", "")):
            with Horizontal(classes="line"):
                yield Static(plain(label))
                yield Input(value, compact=True, id=name, select_on_focus=False)
        hint = _(
            "245a is a subfield; 1XX, any main entry; :26, a width. With no widths, lines are delimited."
        )
        yield Static(plain(hint), classes="hint")
        with ScrollableContainer(classes="whole"):
            yield Static(id="lines")
        yield Static(classes="foot")

    def _typed(self) -> tuple[list[str], str]:
        return self.query_one("#fields", Input).value.split(), self.query_one("#query", Input).value

    def on_input_changed(self) -> None:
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
