"""The heading corrector, and the faults of the authority file."""

from collections.abc import Sequence
from functools import partial
from itertools import takewhile
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.authority.page import TITLES, AuthorityList, described, titles
from screens.authority.preview import ChangePreview
from screens.lists.gradual import GradualPage
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.authority import consistency, corrector, display, queue
from workstation.authority.consistency import Fault
from workstation.authority.corrector import Judged, Report
from workstation.authority.queue import Provisional
from workstation.intake.headings import answer_links, apply_corrections, preview_corrections
from workstation.language import N_, _, format_count
from workstation.listings.model import Column
from workstation.progress import Progress
from workstation.record.authority import Authority

Item = Judged | list[Provisional]

_REASONS = {
    "spelling": N_("It differs only in spacing, punctuation, case or accents."),
    "slip": N_("It is one slip from one established heading."),
    "rejected-form": N_("It is a rejected form."),
}


def _is_correction(item: Item) -> bool:
    return isinstance(item, Judged) and item.verdict.state == "corrected"


def _subject(item: Item) -> object:
    return item.heading if isinstance(item, Judged) else item[0][:3]


class CorrectorScreen(AuthorityList[Item], GradualPage[Item]):
    HEADING = N_("Heading corrector")
    EMPTY = N_("Nothing to correct.")
    MANUAL = "authority-queue"
    COLUMNS = ("", Column("", "right"), "")
    MARKS = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "apply", N_("Apply")),
        Binding("space", "mark", N_("Mark")),
        Binding("enter", "settle", N_("Settle")),
    ]
    NEED_A_ROW = ("apply", "settle")

    _notes: Sequence[str] = ()
    _is_whole = False

    def reload(self, row: int | None = None) -> None:
        self.action_search()

    def action_search(self) -> None:
        def some(reports: list[Report]) -> None:
            # A longer list from before a change serves better than a part of the new one.
            if not self._is_whole and (reports or not self.items):
                self._show(reports[-1] if reports else Report(), _("None so far."))

        def found(report: Report) -> None:
            self._notes, self._is_whole = report.notes(), True
            self.stand(str(report))
            self._show(report, "\n".join([_(self.EMPTY), *self._notes]))

        self.search(_("Correcting headings"), partial(corrector.examine, self.catalogue), some, found)

    def _show(self, report: Report, empty: str) -> None:
        """The cursor keeps its heading, and a correction that was unmarked stays so."""
        corrections = takewhile(_is_correction, self.items)
        spared = {_subject(item) for row, item in enumerate(corrections) if row not in self.rows.marked}
        current = _subject(self.current) if self.rows.cursor and self.items else None
        found: list[Item] = [*report.corrected, *report.variants, *report.doubtful]
        rows = (row for row, item in enumerate(found if current else ()) if _subject(item) == current)
        self.fill(found, next(rows, None), empty)
        self.mark({row for row, entry in enumerate(report.corrected) if entry.heading not in spared})

    def cells(self, item: Item) -> list[Cell]:
        if isinstance(item, list):
            state, uses, text = _("variants"), sum(e.uses for e in item), " | ".join(e.text for e in item)
        else:
            state, uses, text = (
                _("corrected") if _is_correction(item) else _("doubtful"),
                item.uses,
                str(item),
            )
        return [plain(state, "dim"), format_count(uses), text]

    def detail(self, item: Item) -> Text:
        if isinstance(item, list):
            lines = [plain(_("None is established. Enter merges them into the one you choose."))]
            return Text("\n").join([*lines, *(plain(f"{entry.uses:>6}  {entry.text}") for entry in item)])
        verdict = item.verdict
        if _is_correction(item):
            why = f"→ {verdict.text}  {_(_REASONS[verdict.reason])}"
        elif verdict.candidates:
            why = _("It may be: {headings}").format(headings="; ".join(verdict.candidates))
        else:
            why = (
                _("A subdivision is not established.")
                if verdict.head
                else _("Nothing established is near it.")
            )
        users = corrector.users(self.catalogue, item, TITLES)
        notes = [plain(note, "dim") for note in self._notes]
        return Text("\n").join(
            [plain(item.heading.text, "bold"), plain(why), *titles(self.catalogue, users), *notes]
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "mark_all" and super().check_action(action, parameters)

    def action_mark(self) -> None:
        if _is_correction(self.current):
            super().action_mark()

    def action_apply(self) -> None:
        self._correct(
            [item for row in sorted(self.rows.marked) if isinstance(item := self.items[row], Judged)]
        )

    def _correct(self, corrections: list[Judged]) -> None:
        what = _("Corrections: {count}").format(count=format_count(len(corrections)))
        preview = partial(preview_corrections, self.catalogue, corrections)
        apply = partial(apply_corrections, self.catalogue, corrections)
        self.ask(ChangePreview(what, preview, apply), self.changed)

    def action_settle(self) -> None:
        item = self.current
        if isinstance(item, list):
            self._merge_entries(item, [entry.text for entry in item])
        elif _is_correction(item):
            self._correct([item])
        else:
            entry, meant = corrector.unsettled(self.catalogue, item)
            self._merge_entries([entry], meant)

    def _merge_entries(self, entries: Sequence[Provisional], suggested: Sequence[str]) -> None:
        def losers(_progress: Progress) -> list[Authority]:
            return [queue.named(self.catalogue, entry.text, entry.kind, entry.thesaurus) for entry in entries]

        self.with_progress(_("Reading"), losers, lambda found: self.merge(found, suggested))


class FaultsScreen(AuthorityList[Fault]):
    HEADING = N_("Faults of the authority file")
    COLUMNS = ("", "")
    SLOW = True
    EMPTY = N_("No form is entered twice, no link is blind or one-way, and no parent is missing.")
    NEED_A_ROW = ("edit", "mend")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "edit", N_("Edit")),
        Binding("r", "mend", N_("Make links reciprocal")),
    ]

    def reload(self, row: int | None = None) -> None:
        def show(faults: list[Fault]) -> None:
            self.stand(_("Faults in the authority file: {count}.").format(count=format_count(len(faults))))
            self.fill(faults)

        self.with_progress(_("Checking"), partial(consistency.faults, self.catalogue), show)

    def cells(self, item: Fault) -> list[Cell]:
        return [item.heading, str(item.message)]

    def detail(self, item: Fault) -> Text:
        record = described(self.catalogue, display.get(self.catalogue, item.authority))
        return Text("\n").join([plain(str(item.message)), record])

    def action_edit(self) -> None:
        self.edit(display.get(self.catalogue, self.current.authority))

    def action_mend(self) -> None:
        self.with_progress(
            _("Checking"),
            lambda _progress: answer_links(self.catalogue, self.items),
            lambda done: self.changed(done) if done else None,
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "mend":
            return any(fault.code == "not-reciprocal" for fault in self.items)
        return super().check_action(action, parameters)
