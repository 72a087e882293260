"""Every finding of the catalogue or of a file: the kinds above, and below, where the chosen kind occurs."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.checking.trace import TraceScreen
from screens.lists.page import TALL, ListPage
from screens.lists.rows import Table
from screens.page import Rights
from screens.widgets.plain import plain
from workstation.access.rights import Right
from workstation.checks.finding import Finding
from workstation.checks.sheet import field_around
from workstation.formats.files import read_file
from workstation.intake import checking
from workstation.intake.checking import Checked, Kind, Survey
from workstation.language import N_, _, format_count
from workstation.listings.products.findings import findings_listing, kind_rows, record_line, survey_line
from workstation.progress import Progress
from workstation.search import lookup

_CONTEXT = 50
_EXAMPLES_IN_SIGHT = 4


class FindingsScreen(ListPage[Kind]):
    HEADING = N_("Findings")
    MANUAL = "checks"
    EMPTY = N_("Nothing was found.")
    PANE = TALL
    SLOW = True
    RIGHTS: ClassVar[Rights] = {"edit": Right.KEY, "fix": Right.KEY, "fix_all": Right.CHANGE}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,tab", "example(1)", N_("Next record"), show=False),
        Binding("left,shift+tab", "example(-1)", N_("Previous record"), show=False),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("f", "fix", N_("Fix")),
        Binding("a", "fix_all", N_("Fix all")),
        Binding("t,enter", "trace", N_("Trace")),
        Binding("ctrl+l", "print", N_("Print")),
        Binding("f5,ctrl+r", "check", N_("Check again"), show=False),
        Binding("o", "thorough", N_("Hold imported records to the library's own rules"), show=False),
    ]

    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self._path = path
        self._thorough = False
        self._survey = Survey()
        self._at = 0
        """Which of the current kind's examples the keys act on."""

    def on_mount(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {self._source}")

    def reload(self, row: int | None = None) -> None:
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

        self.with_progress(_("Checking"), job, self._show, lambda: self._survey.records or self.dismiss())

    def action_thorough(self) -> None:
        self._thorough = not self._thorough
        self.action_check()

    def _show(self, survey: Survey) -> None:
        self._survey = survey
        self.stand(survey_line(survey))
        self.fill(survey.kinds)

    def table(self, items: Sequence[Kind]) -> Table:
        return kind_rows(items)

    def go_to(self, row: int) -> None:
        if row != self.rows.cursor:
            self._at = 0
        super().go_to(row)

    @property
    def _example(self) -> tuple[Checked, Finding] | None:
        examples = self.current.examples if self.items else []
        return examples[min(self._at, len(examples) - 1)] if examples else None

    def action_example(self, step: int) -> None:
        self._at = max(0, min(self._at + step, len(self.current.examples) - 1))
        self.go_to(self.rows.cursor)

    def detail(self, item: Kind) -> Text:
        if not (examples := item.examples):
            return plain("")
        at = min(self._at, len(examples) - 1)
        title = _("Where (← →): {place} of {count}").format(place=at + 1, count=format_count(item.count))
        first = at - at % _EXAMPLES_IN_SIGHT
        lines = [
            plain(f"▸ {record_line(checked)}", "bold") if place == at else plain(f"  {record_line(checked)}")
            for place, (checked, _finding) in enumerate(examples[first : first + _EXAMPLES_IN_SIGHT], first)
        ]
        for line in lines:
            line.truncate(self.pane.size.width or self.size.width - 3, overflow="ellipsis")
        return Text("\n").join([plain(title, self.colour("primary")), *lines, self._in_field(*examples[at])])

    def _in_field(self, checked: Checked, finding: Finding) -> Text:
        before, at, after = field_around(checked.record, finding)
        before = before if len(before) <= _CONTEXT else f"{before[:7]}…{before[8 - _CONTEXT :]}"
        field = Text.assemble(plain(before), plain(at, "reverse"), plain(after[:_CONTEXT]))
        return Text("\n").join(
            filter(None, [plain(str(finding.message), self.colour(finding.severity)), field])
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        example, own = self._example, self._path is None
        return {
            "edit": own and example is not None,
            "fix": own and example is not None and example[1].fix is not None,
            "fix_all": own and bool(self.items and self.current.fixable),
            "example": example is not None,
            "trace": example is not None,
            "thorough": own,
        }.get(action, super().check_action(action, parameters))

    def action_trace(self) -> None:
        if self._example and (checked := self._example[0]).record.fields:
            self.app.push_screen(TraceScreen(checked.record, checked.worksheet))

    def action_edit(self) -> None:
        from screens.entry.screen import EntryScreen

        if self._example and (number := (checked := self._example[0]).number):
            entry = EntryScreen(editing=lookup.get(self.catalogue, number))
            self.app.push_screen(entry, lambda _saved: self._check_one(checked))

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
            self._survey.remove(old)
            for checked in new:
                self._survey.add(checked)
            self._show(self._survey)

        self.background(work, show, keys_wait=True)

    def action_fix_all(self) -> None:
        def fixed(count: int) -> None:
            self.notify(_("Records fixed: {count}. History can undo it.").format(count=format_count(count)))
            self.action_check()

        kind = self.current
        question = _("Apply the certain fixes for {code} in {tag}? Records: {count}.")
        self.confirm(
            question.format(code=kind.code, tag=kind.tag, count=format_count(len(kind.fixable))),
            lambda: self.with_progress(
                _("Fixing"), partial(checking.apply_fixes, self.catalogue, kind), fixed
            ),
        )

    def action_print(self) -> None:
        self.preview(lambda: findings_listing(self._source, self._checked()))
