"""The review sheet of one record at a time, on which the reviser records errors."""

import asyncio
from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.table import Table
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from screens.checking.page import ChecksPage
from screens.widgets.plain import plain
from workstation.checks.sheet import ERROR_KINDS, Line, affects_retrieval
from workstation.errors import AsientoError
from workstation.intake.checking import apply_fix
from workstation.language import N_, _
from workstation.listings.products.review_sheet import Sheet, error_text, sheet_of, standing
from workstation.store import reviews
from workstation.store.reviews import RevisionError, Work


class SheetScreen(ChecksPage):
    HEADING = N_("Review sheet")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revised", N_("Revised, next"), priority=True),
        Binding("e", "edit", N_("Edit")),
        Binding("f", "fix", N_("Fix")),
        Binding("r", "retrieval", N_("Affects retrieval")),
        Binding("delete", "remove", N_("Remove")),
        Binding("right", "turn(1)", N_("Next record"), show=False, priority=True),
        Binding("left", "turn(-1)", N_("Previous record"), show=False, priority=True),
        *(Binding(str(kind), f"error({kind})", name, show=False) for kind, name in ERROR_KINDS.items()),
    ]

    def __init__(self, work: Sequence[Work]) -> None:
        super().__init__()
        self._work = work
        self._at = 0
        self._sheet: Sheet | None = None
        self._rows: list[Line | RevisionError] = []

    def compose_body(self) -> ComposeResult:
        yield OptionList(compact=True, classes="whole")
        yield Static(classes="foot")

    async def on_mount(self) -> None:
        def first_not_revised() -> int:
            return next((at for at, w in enumerate(self._work) if not reviews.reviser(self.catalogue, w)), 0)

        self._at = await asyncio.to_thread(first_not_revised)
        await self._after()

    async def _after(self, change: Callable[[], object] = lambda: None, at: int | None = None) -> None:
        """Make a change, then show a record. Keys wait, so that none acts on a sheet that is not shown."""

        def work() -> Sheet:
            change()
            return sheet_of(self.catalogue, self._work[self._at if at is None else at])

        self._show(await asyncio.to_thread(work))

    def _show(self, sheet: Sheet) -> None:
        options = self.query_one(OptionList)
        same_record = self._sheet is not None and self._sheet.work == sheet.work
        cursor = options.highlighted if same_record else None
        self._sheet, self._at, self._rows = sheet, self._work.index(sheet.work), _rows(sheet)
        options.set_options(map(self._option, self._rows))
        options.highlighted = min(cursor or 1, len(self._rows) - 1)
        if not same_record:
            options.scroll_home(animate=False)
        day, operator, number = sheet.work
        record = _("Record {number}").format(number=number)
        self.set_heading(f"{record} · {operator} · {day} · {self._at + 1}/{len(self._work)}")
        kinds = "  ".join(f"{kind} {_(name)}" for kind, name in ERROR_KINDS.items())
        self.query_one(".foot", Static).update(
            plain(f"{standing(sheet)}\n{_('Error on this line:')} {kinds}")
        )

    def _option(self, row: Line | RevisionError) -> Option:
        if isinstance(row, RevisionError):
            text = plain(f"✗ {error_text(row)}", f"bold {self.colour('error')}")
        elif row.kind == "heading":
            return Option(plain(row.text, f"bold {self.app.current_theme.primary}"), disabled=True)
        elif row.finding:
            text = plain(f">> {row.text}", self.colour(row.finding.severity))
        else:
            text = plain(row.text, self.colour("") if row.kind == "code" else "")
        grid = Table.grid(padding=(0, 1))
        grid.add_column(width=3)
        grid.add_column(overflow="fold")
        grid.add_row(plain(row.tag), text)
        return Option(grid)

    @property
    def _row(self) -> Line | RevisionError | None:
        at = self.query_one(OptionList).highlighted if self._rows else None
        return None if at is None else self._rows[at]

    def on_option_list_option_highlighted(self) -> None:
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        row = self._row
        if action in ("retrieval", "remove"):
            return isinstance(row, RevisionError)
        if action == "fix":
            return isinstance(row, Line) and row.finding is not None and row.finding.fix is not None
        return True

    async def action_turn(self, step: int) -> None:
        await self._after(at=max(0, min(self._at + step, len(self._work) - 1)))

    async def action_revised(self) -> None:
        work, last = self._work[self._at], self._at == len(self._work) - 1
        await self._after(lambda: reviews.mark_revised(self.catalogue, work), self._at + (not last))
        if last and self.is_active:
            self.dismiss()

    def action_error(self, kind: int) -> None:
        work, tag = self._work[self._at], self._row.tag if self._row else ""

        def add(note: str) -> None:
            error = RevisionError(kind, tag, affects_retrieval(tag), note)
            self._later(lambda: reviews.add_error(self.catalogue, work, error))

        question = _("{kind} in {tag}. What is wrong? It may be left blank.")
        self.ask_text(question.format(kind=_(ERROR_KINDS[kind]), tag=tag), add, blank=True)

    def _later(self, change: Callable[[], object] = lambda: None) -> None:
        async def job() -> None:
            try:
                await self._after(change)
            except AsientoError as error:
                self.complain(error)

        self.call_later(job)

    async def action_retrieval(self) -> None:
        if isinstance(error := self._row, RevisionError):
            await self._after(lambda: reviews.set_retrieval(self.catalogue, error.id, not error.retrieval))

    async def action_remove(self) -> None:
        if isinstance(error := self._row, RevisionError):
            await self._after(lambda: reviews.remove_error(self.catalogue, error.id))

    async def action_fix(self) -> None:
        row, sheet = self._row, self._sheet
        if sheet and isinstance(row, Line) and (finding := row.finding):
            await self._after(
                lambda: apply_fix(self.catalogue, sheet.work.number, sheet.stored.record, finding)
            )

    def action_edit(self) -> None:
        self.edit(self._work[self._at].number, self._later)


def _rows(sheet: Sheet) -> list[Line | RevisionError]:
    """Each recorded error goes under the first line of its tag."""
    rows: list[Line | RevisionError] = []
    waiting = list(sheet.errors)
    for line in sheet.lines:
        own = [error for error in waiting if error.tag == line.tag and line.kind != "heading"]
        waiting = [error for error in waiting if error not in own]
        rows += [line, *own]
    return [*rows, *waiting]
