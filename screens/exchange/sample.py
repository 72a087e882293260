"""A file's first records and how its columns are read, to be corrected before it is imported."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.widgets import Static

from screens.dialogs import Ask, AskPath, CancelledError, Inform
from screens.exchange.report import ReportScreen
from screens.form.boxes import Boxes, one_of
from screens.form.editor import Box, Choice
from screens.form.form import Form
from screens.form.pick import Pick, among
from screens.lists.inset import InsetList
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from screens.widgets.record_view import RecordView
from workstation.errors import AsientoError
from workstation.files import writing
from workstation.formats.decoding.encodings import USUAL_ENCODINGS, encoding_title
from workstation.formats.files import Reading, read_file
from workstation.formats.isis.tag_maps import supplied_maps
from workstation.formats.known import FORMATS
from workstation.formats.mapping.roles import ROLES, marc_place, role_of_heading, role_title
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Column, Layout
from workstation.formats.tables.table import NoTitleColumnError
from workstation.intake.correction.naming import MATCHES, is_number_heading, is_stamped
from workstation.intake.files import FileImport, first_items
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.record import stamps, summary

_POLICIES = {
    "hold": N_("Hold for a decision"),
    "keep": N_("Keep both"),
    "skip": N_("Skip the new one"),
    "replace": N_("Replace the old one"),
    **MATCHES,
}
_MAP_FILE = "file"


@dataclass(slots=True)
class _Sample:
    reading: Reading | None = None
    items: list[Read | Unreadable] = field(default_factory=list)
    refusal: str = ""

    @property
    def columns(self) -> list[Column]:
        return self.reading.source.columns if self.reading else []


def _sample(open_file: Callable[[], Reading]) -> _Sample:
    sample = _Sample()
    try:
        sample.reading = open_file()
        sample.items = first_items(sample.reading)
    except NoTitleColumnError:
        sample.refusal = _("No column is read as the title. Go to the one that holds it and press Enter.")
    except AsientoError as error:
        sample.refusal = str(error)
    return sample


def _asked(reading: Reading | None) -> list[str]:
    """The boxes that mean something for this file."""
    own = {"header": reading.format.is_table, "map": reading.format.name == "isis"} if reading else {}
    return ["format", "encoding", "policy", *filter(own.get, own)]


def _roles_matching(query: str) -> list[Choice]:
    found = among([Choice(role, role_title(role)) for role in ROLES])(query)
    tag = role_of_heading(query) if marc_place(query) else None
    return [Choice(tag, f"MARC {tag}")] if tag else list(found)


class SampleScreen(Page[bool]):
    """Dismisses with True once the file has been imported."""

    MANUAL = "exchange"
    AUTO_FOCUS = "#records"
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "run(False)", N_("Import")),
        Binding("ctrl+r", "run(True)", N_("Dry run")),
        Binding("ctrl+t", "switch_display", N_("MARC view")),
        Binding("ctrl+o", "save_map", N_("Save map")),
    ]

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        self._corrections = Layout()
        self._sample = _Sample()
        self._style = "short"
        found = [("", _("As found"))]
        formats = [(format.name, format.title) for format in FORMATS.values()]
        encodings = [(name, encoding_title(name)) for name in USUAL_ENCODINGS]
        maps = [(name, name.upper()) for name in (*supplied_maps(), "marc")]
        self._boxes = Boxes(
            one_of("format", _("Format"), found + formats),
            one_of("encoding", _("Encoding"), found + encodings)._replace(beside=True),
            one_of("policy", _("Duplicates"), ((policy, _(title)) for policy, title in _POLICIES.items())),
            Box("header", _("Headings row"), placeholder=_("As found"), digits=2, beside=True),
            one_of("map", _("Tag map"), [*found, *maps, (_MAP_FILE, _("From a file…"))])._replace(
                beside=True
            ),
        )
        self._boxes.show(_asked(None))
        self._form = Form(self._boxes, self._choice_changed)
        self._chosen = self._boxes.values
        self._said = Static(plain(_("Reading…")), classes="said")
        self._columns = InsetList("columns", entered=self._ask_role).add_class("ruled")
        self._records = InsetList("records", self._show_record)

    def compose_body(self) -> ComposeResult:
        sample = Horizontal(self._records, RecordView(), id="sample", classes="ruled")
        yield Vertical(self._form, self._said, self._columns, sample, classes="exchange")

    def on_mount(self) -> None:
        self.set_heading(f"{_('Import')} · {self._path.name}")
        self._columns.border_title = plain(_("Columns: Enter changes how one is read"))
        self.query_one("#sample").border_title = plain(_("First records"))
        self._read(first_time=True)

    def _opener(self) -> Callable[[], Reading]:
        format, encoding, policy, header, _map = self._boxes.values.values()
        layout = replace(
            self._corrections, header_row=int(header) if header else None, as_cells=policy in MATCHES
        )
        return partial(read_file, self._path, format or None, encoding or None, layout)

    def _choice_changed(self) -> None:
        before, self._chosen = self._chosen, self._boxes.values
        changed = {name for name in before if before[name] != self._chosen[name]}
        if "map" in changed and self._chosen["map"] == _MAP_FILE:
            self._use_map("")
            self.ask(Ask(_("The map file:")), self._use_map)
        elif "map" in changed:
            self._use_map(self._chosen["map"])
        elif changed - {"policy"} or (before["policy"] in MATCHES) != (self._chosen["policy"] in MATCHES):
            self._read()

    def _use_map(self, name: str) -> None:
        self._corrections = Layout(tag_map=name)
        self._read()

    def _read(self, first_time: bool = False) -> None:
        work, show = partial(_sample, self._opener()), partial(self._show, first_time)
        self.background(work, show, group="sample", keys_wait=first_time)

    def _show(self, first_time: bool, sample: _Sample) -> None:
        if first_time and sample.reading and is_stamped(sample.reading, sample.items):
            self._boxes.put(policy="any")
            self._choice_changed()
        self._sample = sample
        self._boxes.show(_asked(sample.reading))
        self._form.redraw()
        assumed = sample.reading.assumptions if sample.reading else []
        # The columns have a list of their own here.
        words = " ".join(str(message) for message in assumed if "columns" not in dict(message.values))
        self._said.update(plain(sample.refusal or words))
        self._said.set_class(bool(sample.refusal), "refused")
        self._columns.display = bool(sample.columns)
        self._columns.fill(
            (c.name[:24], f"→ {self._read_as(c)}", " ".join(c.example[:200].split())) for c in sample.columns
        )
        self._records.fill([self._title_of(item)] for item in sample.items)
        self._show_record()
        self.refresh_bindings()
        if first_time:
            self.set_focus(self._columns if sample.columns else self._records)

    def _read_as(self, column: Column) -> str:
        match = self._boxes["policy"]
        naming = match in MATCHES and (column.name == stamps.HEADING or is_number_heading(column.name, match))
        return _("The record to correct") if naming else role_title(column.role)

    def _title_of(self, item: Read | Unreadable) -> str:
        if isinstance(item, Unreadable):
            return "✗ " + _("Unreadable, {position}: {reason}").format(
                position=item.position, reason=item.reason
            )
        if item.cells:
            return " · ".join(" ".join(cell.text[:60].split()) for cell in item.cells if cell.text)
        return " ".join(summary.title(item.record)[:200].split()) or "✗ " + _("It has no title.")

    def _show_record(self) -> None:
        item = self._sample.items[self._records.cursor] if self._sample.items else None
        self.query_one(RecordView).show(
            item.record if isinstance(item, Read) and not item.cells else None, style=self._style
        )
        words = (
            [item.reason]
            if isinstance(item, Unreadable)
            else [r.message for r in item.repairs]
            if item
            else []
        )
        title = " ".join(map(str, words)) or _("First records")
        self.query_one("#sample").border_title = plain(title)

    def action_switch_display(self) -> None:
        self._style = "marc" if self._style == "short" else "short"
        self._show_record()

    def _ask_role(self) -> None:
        at = self._columns.cursor
        name = self._sample.columns[at].name
        shared = sum(column.name == name for column in self._sample.columns) > 1

        def chosen(role: Choice) -> None:
            key = str(at + 1) if shared else name
            self._corrections = replace(
                self._corrections, columns={**self._corrections.columns, key: role.value}
            )
            self._read()

        question = _("Read “{name}” as (or type a MARC tag, such as 245$b):").format(name=name)
        self.ask(Pick(question, _roles_matching), chosen)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action != "save_map" or bool(self._sample.reading and self._sample.reading.source.tag_map)

    def action_save_map(self) -> None:
        def save(path: Path) -> None:
            if self._sample.reading and (tag_map := self._sample.reading.source.tag_map):
                with writing(path) as stream:
                    stream.write(tag_map.encode())
                self.app.notify(_("The map was saved in {path}.").format(path=path))

        self.ask(AskPath(_("Save the tag map as:"), str(self._path.with_suffix(".map.toml"))), save)

    def _correct(self, open_file: Callable[[], Reading], match: str) -> None:
        from screens.exchange.correcting import CorrectionPreview
        from workstation.intake.correction.job import Correction

        def corrected(_done: object) -> None:
            report = Inform("\n".join([str(preview.job), *preview.job.troubles()]))
            self.app.push_screen(report, lambda _read: self.leave_with(True))

        preview = CorrectionPreview(self._path.name, lambda: Correction(open_file(), match))
        self.ask(preview, corrected)

    def action_run(self, dry_run: bool) -> None:
        if self._sample.refusal:
            raise AsientoError(self._sample.refusal)
        open_file, catalogue = self._opener(), self.catalogue
        policy = self._boxes["policy"]
        if policy in MATCHES:
            self._correct(open_file, policy)
            return

        def work(progress: Progress) -> tuple[FileImport, str]:
            job = FileImport(open_file(), keep_rejects=not dry_run)
            if dry_run:
                job.rehearse(catalogue, policy, progress)
                return job, _("This was a dry run. Nothing was changed.")
            try:
                job.run(catalogue, policy, progress)
            except CancelledError:
                return job, _("Stopped. Import the file again to go on: what is already in will be skipped.")
            return job, ""

        def finished(outcome: tuple[FileImport, str]) -> None:
            job, remark = outcome
            report = ReportScreen(job, remark, can_review=not dry_run)
            self.app.push_screen(report, lambda _result: None if remark else self.leave_with(True))

        self.with_progress(_("Importing {name}").format(name=self._path.name), work, finished)
