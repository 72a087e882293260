"""Writing records for another system."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Static

from screens.dialogs import AskPath
from screens.form.boxes import Boxes, one_of, tick
from screens.form.editor import Box
from screens.form.form import Form
from screens.lists.inset import InsetList
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.formats.catalogue_export import export
from workstation.formats.decoding.encodings import encoding_title
from workstation.formats.known import FORMATS, Format
from workstation.language import N_, _, format_count
from workstation.progress import Progress
from workstation.search import selection

_WRITTEN = [format for format in FORMATS.values() if format.encodings]


def _encodings(format: Format) -> Box:
    return one_of("encoding", _("Encoding"), ((name, encoding_title(name)) for name in format.encodings))


class ExportScreen(Page[None]):
    """`numbers` are the marked or found records; None is the whole catalogue."""

    HEADING = N_("Export")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"
    AUTO_FOCUS = "#formats"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "export", N_("Export"))]

    def __init__(self, numbers: Sequence[int] | None = None) -> None:
        super().__init__()
        self._numbers = numbers
        search = Box("query", _("Search"), placeholder=_("the whole catalogue"))
        self._boxes = Boxes(
            _encodings(_WRITTEN[0]),
            search,
            tick("stamp", _("To correct"), _("stamp the records, to bring them back edited")),
        )
        self._boxes.show({"encoding", "stamp", *(["query"] if numbers is None else [])})
        self._form = Form(self._boxes, self._count, self.action_export)
        self._formats = InsetList("formats", self._list_encodings, self.action_export)
        self._said = Static(classes="said")

    def compose_body(self) -> ComposeResult:
        yield Vertical(self._formats, self._form, self._said, classes="exchange")

    def on_mount(self) -> None:
        self._formats.fill((format.title, _(format.about)) for format in _WRITTEN)
        self._count()

    @property
    def _format(self) -> Format:
        return _WRITTEN[self._formats.cursor]

    def _list_encodings(self) -> None:
        self._boxes.replace(_encodings(self._format))
        self._form.redraw()

    def _count(self) -> None:
        query = self._boxes["query"].strip()

        def counted() -> str:
            try:
                count = (
                    selection.count(self.catalogue, query) if self._numbers is None else len(self._numbers)
                )
            except AsientoError as error:
                return str(error)
            return _("Records to write: {count}. Enter asks for the file.").format(count=format_count(count))

        self.background(counted, lambda text: self._said.update(plain(text)), group="count")

    def action_export(self) -> None:
        name = f"{self.catalogue.path.stem}-{date.today()}{self._format.endings[0]}"
        self.ask(AskPath(_("Write the records to:"), name), self._write)

    def _write(self, path: Path) -> None:
        catalogue, format = self.catalogue, self._format.name
        query, encoding, stamp = self._boxes["query"].strip(), self._boxes["encoding"], self._boxes["stamp"]

        def work(progress: Progress) -> str:
            numbers = selection.select(catalogue, query) if query else self._numbers
            written = export(catalogue, numbers, path, format, encoding, progress, for_correction=stamp)
            return "\n".join([str(path), *written.report()])

        self.with_progress(_("Exporting"), work, self.inform)
