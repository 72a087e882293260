"""The review sheet of one record at a time, on which the reviser records errors."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask
from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.page import Rights
from screens.widgets.plain import plain
from workstation.access.rights import Right
from workstation.checks.sheet import ERROR_KINDS, Line
from workstation.intake import reviews
from workstation.intake.checking import apply_fix
from workstation.intake.reviews import RevisionError, Work
from workstation.language import N_, _
from workstation.listings.products.review_sheet import Sheet, error_text, sheet_of, standing
from workstation.search import lookup

Row = Line | RevisionError


class SheetScreen(ListPage[Row]):
    HEADING = N_("Review sheet")
    MANUAL = "checks"
    COLUMNS = ("", "")
    NEED_A_ROW = ("revised", "edit", "error")
    PANE = 2
    WRAPS = True
    RIGHTS: ClassVar[Rights] = {"edit": Right.KEY, "fix": Right.KEY}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revised", N_("Revised, next")),
        Binding("e", "edit", N_("Edit")),
        Binding("f", "fix", N_("Fix")),
        Binding("r", "retrieval", N_("Affects retrieval")),
        Binding("delete", "remove", N_("Remove")),
        Binding("right", "record(1)", N_("Next record"), show=False),
        Binding("left", "record(-1)", N_("Previous record"), show=False),
        *(Binding(str(kind), f"error({kind})", name, show=False) for kind, name in ERROR_KINDS.items()),
    ]

    def __init__(self, work: Sequence[Work]) -> None:
        super().__init__()
        self._work = work
        self._at: int | None = None

    def fetch(self) -> list[Row]:
        if self._at is None:
            unrevised = (
                at for at, work in enumerate(self._work) if not reviews.reviser(self.catalogue, work)
            )
            self._at = next(unrevised, 0)
        self._sheet = sheet_of(self.catalogue, self._work[self._at])
        return _rows(self._sheet)

    def listed(self) -> None:
        day, operator, number = self._sheet.work
        record = _("Record {number}").format(number=number)
        self.set_heading(f"{record} · {operator} · {day} · {(self._at or 0) + 1}/{len(self._work)}")

    def cells(self, item: Row) -> list[Cell]:
        if isinstance(item, RevisionError):
            text = plain(f"✗ {error_text(item)}", f"bold {self.colour('error')}")
        elif item.kind == "heading":
            text = plain(item.text, f"bold {self.colour('primary')}")
        elif item.finding:
            text = plain(f">> {item.text}", self.colour(item.finding.severity))
        else:
            text = plain(item.text, self.colour("secondary") if item.kind == "code" else "")
        return [item.tag, text]

    def detail(self, item: Row) -> str:
        kinds = "  ".join(f"{kind} {_(name)}" for kind, name in ERROR_KINDS.items())
        return f"{standing(self._sheet)}\n{_('Error on this line:')} {kinds}"

    def go_to(self, row: int) -> None:
        """The cursor passes over the headings, after bringing them into sight."""
        step = -1 if 0 < row < self.rows.cursor else 1
        super().go_to(row)
        if isinstance(line := self.current, Line) and line.kind == "heading":
            super().go_to(self.rows.cursor + step)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        row = self.current if self.items else None
        if action in ("retrieval", "remove"):
            return isinstance(row, RevisionError)
        if action == "fix":
            return isinstance(row, Line) and row.finding is not None and row.finding.fix is not None
        return super().check_action(action, parameters)

    def action_record(self, step: int) -> None:
        self._at = max(0, min((self._at or 0) + step, len(self._work) - 1))
        self.reload(row=0)

    def action_revised(self) -> None:
        work = self._sheet.work
        self.background(
            partial(reviews.mark_revised, self.catalogue, [work]),
            lambda _none: self.dismiss() if work == self._work[-1] else self.action_record(1),
            keys_wait=True,
        )

    def action_error(self, kind: int) -> None:
        record = partial(reviews.record_error, self.catalogue, self._sheet.work, kind, self.current.tag)
        question = _("{kind} in {tag}. What is wrong? It may be left blank.")
        self.ask(
            Ask(question.format(kind=_(ERROR_KINDS[kind]), tag=self.current.tag), blank=True),
            lambda note: self.change(partial(record, note)),
        )

    def action_retrieval(self) -> None:
        if isinstance(error := self.current, RevisionError):
            self.change(partial(reviews.switch_retrieval, self.catalogue, error))

    def action_remove(self) -> None:
        if isinstance(error := self.current, RevisionError):
            self.change(partial(reviews.remove_error, self.catalogue, error))

    def action_fix(self) -> None:
        stored = self._sheet.stored
        if isinstance(line := self.current, Line) and line.finding:
            self.change(partial(apply_fix, self.catalogue, stored.number, stored.record, line.finding))

    def action_edit(self) -> None:
        from screens.entry.screen import EntryScreen

        self.app.push_screen(EntryScreen(editing=lookup.get(self.catalogue, self._sheet.work.number)))


def _rows(sheet: Sheet) -> list[Row]:
    """Each recorded error goes under the first line of its tag."""
    rows: list[Row] = []
    waiting = list(sheet.errors)
    for line in sheet.lines:
        own = [error for error in waiting if error.tag == line.tag and line.kind != "heading"]
        waiting = [error for error in waiting if error not in own]
        rows += [line, *own]
    return [*rows, *waiting]
