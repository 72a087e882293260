"""Every finding of the catalogue or of a file: the kinds above, and below, where the chosen kind occurs."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DataTable, OptionList, Static

from screens.checking.page import ChecksPage
from screens.checking.trace import TraceScreen
from screens.dialogs import Confirm, Working
from screens.widgets.plain import plain
from screens.widgets.tables import fill
from workstation.checks.finding import Finding
from workstation.checks.sheet import field_around
from workstation.formats.files import read_file
from workstation.intake import checking
from workstation.intake.checking import Checked, Kind, Survey
from workstation.language import N_, _, format_count
from workstation.listings.products.findings import findings_listing, record_line, survey_line, survey_rows
from workstation.progress import Progress

_CONTEXT = 50


class FindingsScreen(ChecksPage):
    HEADING = N_("Findings")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "edit", N_("Edit")),
        Binding("f", "fix", N_("Fix")),
        Binding("a", "fix_all", N_("Fix all")),
        Binding("t", "trace", N_("Trace")),
        Binding("ctrl+l", "print", N_("Print")),
        Binding("f5,ctrl+r", "check", N_("Check again"), show=False),
        Binding("o", "thorough", N_("Hold imported records to the library's own rules"), show=False),
    ]

    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self._path = path
        self._thorough = False
        self._survey: Survey | None = None
        self._kinds: list[Kind] = []

    def compose_body(self) -> ComposeResult:
        yield Static(id="standing")
        yield DataTable(cursor_type="row")
        yield Static(classes="section")
        yield OptionList(compact=True, classes="whole")
        yield Static(classes="foot")

    def on_mount(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {self._source}")
        self.action_check()

    @property
    def _source(self) -> str:
        return self._path.name if self._path else _("Whole catalogue")

    def _checked(self) -> Iterator[tuple[Checked, tuple[int, int]]]:
        if self._path:
            return checking.check_file(read_file(self._path))
        return checking.check_catalogue(self.catalogue, thorough=self._thorough)

    def action_check(self) -> None:
        def job(progress: Progress) -> Survey:
            survey = Survey()
            for checked, standing in self._checked():
                survey.add(checked)
                progress(*standing)
            return survey

        self.app.push_screen(Working(_("Checking"), job), self._show)

    def action_thorough(self) -> None:
        self._thorough = not self._thorough
        self.action_check()

    def _show(self, survey: Survey | None) -> None:
        self._survey = survey or self._survey
        if self._survey is None:
            self.call_later(self.action_back)
            return
        self._kinds = self._survey.kinds
        self.query_one("#standing", Static).update(plain(survey_line(self._survey)))
        fill(self.query_one(DataTable), *survey_rows(self._survey))
        self.on_data_table_row_highlighted()

    @property
    def _kind(self) -> Kind | None:
        return self._kinds[self.query_one(DataTable).cursor_row] if self._kinds else None

    @property
    def _example(self) -> tuple[Checked, Finding] | None:
        kind = self._kind
        if kind is None or not kind.examples:
            return None
        return kind.examples[min(self.query_one(OptionList).highlighted or 0, len(kind.examples) - 1)]

    def on_data_table_row_highlighted(self) -> None:
        kind, options = self._kind, self.query_one(OptionList)
        options.set_options(
            plain(record_line(checked)) for checked, _finding in (kind.examples if kind else ())
        )
        options.highlighted = 0
        title = _("Where (Tab)") if kind else _("Nothing was found.")
        if kind and len(kind.examples) < kind.count:
            title = _("Where (Tab): the first {shown} of {count}").format(
                shown=len(kind.examples), count=format_count(kind.count)
            )
        self.query_one(".section", Static).update(plain(title))
        self.on_option_list_option_highlighted()

    def on_option_list_option_highlighted(self) -> None:
        self.query_one(".foot", Static).update(self._detail(*self._example) if self._example else "")
        self.refresh_bindings()

    def _detail(self, checked: Checked, finding: Finding) -> Text:
        before, at, after = field_around(checked.record, finding)
        before = before if len(before) <= _CONTEXT else f"{before[:7]}…{before[8 - _CONTEXT :]}"
        field = Text.assemble(plain(before), plain(at, "reverse"), plain(after[:_CONTEXT]))
        return Text("\n").join(
            filter(None, [plain(str(finding.message), self.colour(finding.severity)), field])
        )

    def on_data_table_row_selected(self) -> None:
        self.query_one(OptionList).focus()

    def on_option_list_option_selected(self) -> None:
        if self._path:
            self.action_trace()
        else:
            self.action_edit()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        example, kind, own = self._example, self._kind, self._path is None
        return {
            "edit": own and example is not None,
            "fix": own and example is not None and example[1].fix is not None,
            "fix_all": own and kind is not None and bool(kind.fixable),
            "trace": example is not None,
            "thorough": own,
        }.get(action, True)

    def action_trace(self) -> None:
        if self._example and (checked := self._example[0]).record.fields:
            self.app.push_screen(TraceScreen(checked.record, checked.worksheet))

    def action_edit(self) -> None:
        if self._example and (number := (checked := self._example[0]).number):
            self.edit(number, lambda: self._check_one(checked))

    def action_fix(self) -> None:
        if self._example and (number := self._example[0].number):
            checked, finding = self._example
            self._check_one(
                checked, lambda: checking.apply_fix(self.catalogue, number, checked.record, finding)
            )

    def _check_one(self, old: Checked, change: Callable[[], object] = lambda: None) -> None:
        def work() -> list[Checked]:
            change()
            again = checking.check_catalogue(self.catalogue, [old.number or 0], thorough=self._thorough)
            return [checked for checked, _standing in again]

        def show(new: list[Checked]) -> None:
            if self._survey:
                self._survey.remove(old)
                for checked in new:
                    self._survey.add(checked)
                self._show(self._survey)

        self.background(work, show)

    def action_fix_all(self) -> None:
        kind, catalogue = self._kind, self.catalogue
        if kind is None:
            return

        def fixed(count: int | None) -> None:
            if count is not None:
                self.app.notify(
                    _("Records fixed: {count}. History can undo it.").format(count=format_count(count))
                )
                self.action_check()

        def answered(sure: bool | None) -> None:
            if sure:
                job = Working(_("Fixing"), lambda progress: checking.apply_fixes(catalogue, kind, progress))
                self.app.push_screen(job, fixed)

        question = _("Apply the certain fixes for {code} in {tag}? Records: {count}.")
        self.app.push_screen(
            Confirm(question.format(code=kind.code, tag=kind.tag, count=format_count(len(kind.fixable)))),
            answered,
        )

    def action_print(self) -> None:
        self.preview(lambda: findings_listing(self._source, self._checked()))
