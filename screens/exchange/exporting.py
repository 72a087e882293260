"""Writing records for another system."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input, OptionList, Select, Static

from screens.dialogs import AskPath, Inform, Working
from screens.page import STYLES, Page
from screens.printing.choice import Choice, select
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.formats.catalogue_export import export
from workstation.formats.decoding.encodings import UTF8, encoding_title
from workstation.formats.known import FORMATS, Format
from workstation.language import N_, _, format_count
from workstation.progress import Progress
from workstation.search import selection

_WRITTEN = [format for format in FORMATS.values() if format.encodings]


class ExportScreen(Page[None]):
    """`numbers` are the marked or found records; None is the whole catalogue."""

    HEADING = N_("Export")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "export", N_("Export"))]

    def __init__(self, numbers: Sequence[int] | None = None) -> None:
        super().__init__()
        self._numbers = numbers

    def compose_body(self) -> ComposeResult:
        with Vertical(classes="exchange"):
            lines = (plain(f"{format.title:22}{_(format.about)}") for format in _WRITTEN)
            yield OptionList(*lines, id="formats", compact=True)
            yield Choice("encoding", _("Encoding"), select([(encoding_title(UTF8), UTF8)]))
            if self._numbers is None:
                yield Choice("query", _("Search"), Input(placeholder=_("the whole catalogue")))
            yield Static(classes="said")

    def on_mount(self) -> None:
        self.query_one(OptionList).focus()
        self.on_input_changed()

    @property
    def _format(self) -> Format:
        return _WRITTEN[self.query_one(OptionList).highlighted or 0]

    @property
    def _query(self) -> str:
        return self.query_one(Input).value.strip() if self._numbers is None else ""

    def on_option_list_option_highlighted(self) -> None:
        choices = ((plain(encoding_title(name)), name) for name in self._format.encodings)
        self.query_one(Select).set_options(choices)

    def on_input_changed(self) -> None:
        query = self._query

        def counted() -> str:
            try:
                count = (
                    selection.count(self.catalogue, query) if self._numbers is None else len(self._numbers)
                )
            except AsientoError as error:
                return str(error)
            return _("Records to write: {count}. Enter asks for the file.").format(count=format_count(count))

        self.background(
            counted, lambda text: self.query_one(".said", Static).update(plain(text)), group="count"
        )

    def on_option_list_option_selected(self) -> None:
        self.action_export()

    def on_input_submitted(self) -> None:
        self.action_export()

    def action_export(self) -> None:
        name = f"{self.catalogue.path.stem}-{date.today()}{self._format.endings[0]}"
        self.app.push_screen(AskPath(_("Write the records to:"), name), self._write)

    def _write(self, path: Path | None) -> None:
        if path is None:
            return
        catalogue, format, query = self.catalogue, self._format.name, self._query
        encoding = str(self.query_one(Select).value)

        def work(progress: Progress) -> str:
            numbers = selection.select(catalogue, query) if query else self._numbers
            return "\n".join(
                [str(path), *export(catalogue, numbers, path, format, encoding, progress).report()]
            )

        def tell(report: str | None) -> None:
            if report:
                self.app.push_screen(Inform(report))

        self.app.push_screen(Working(_("Exporting"), work), tell)
