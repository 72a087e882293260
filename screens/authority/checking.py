"""The heading corrector, and the faults of the authority file."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.authority import actions
from screens.authority.listing import ListPage
from screens.authority.preview import ChangePreview
from screens.widgets.plain import plain
from workstation.authority import consistency, corrector, queue
from workstation.authority.consistency import Fault
from workstation.authority.corrector import Judged, Report
from workstation.authority.queue import Provisional
from workstation.intake.headings import answer_links, apply_corrections, preview_corrections
from workstation.language import N_, _, format_count
from workstation.progress import Progress
from workstation.record.authority import Authority
from workstation.store.authority import authorities, heading_uses

Item = Judged | list[Provisional]

_REASONS = {
    "spelling": N_("It differs only in spacing, punctuation, case or accents."),
    "slip": N_("It is one slip from one established heading."),
    "rejected-form": N_("It is a rejected form."),
}


def _is_correction(item: Item) -> bool:
    return isinstance(item, Judged) and item.verdict.state == "corrected"


class CorrectorScreen(ListPage[Item]):
    HEADING = N_("Heading corrector")
    EMPTY = N_("Nothing to correct.")
    MANUAL = "authority-queue"
    MARKS = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "apply", N_("Apply")),
        Binding("space", "mark", N_("Mark")),
        Binding("enter", "settle", N_("Settle"), priority=True),
    ]
    NEED_A_LINE = ("apply", "settle")

    _notes: Sequence[str] = ()

    def reload(self) -> None:
        def show(report: Report) -> None:
            self._notes = report.notes()
            self.stand(str(report))
            self.fill([*report.corrected, *report.variants, *report.doubtful])
            self.mark(set(range(len(report.corrected))))
            if not self.items:
                self.describe(lambda: plain("\n".join([_(self.EMPTY), *self._notes])))

        self.work(
            _("Correcting headings"), lambda progress: corrector.examine(self.catalogue, progress), show
        )

    def line(self, item: Item) -> Text:
        if isinstance(item, list):
            state, uses, text = _("variants"), sum(e.uses for e in item), " | ".join(e.text for e in item)
        elif _is_correction(item):
            state, uses, text = _("corrected"), item.uses, str(item)
        else:
            state, uses, text = _("doubtful"), item.uses, str(item)
        return Text.assemble(plain(f"{state:10}", "dim"), f"{format_count(uses):>6}  ", plain(text))

    def about(self, item: Item) -> Text:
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
        users = heading_uses.users(self.catalogue, [item.heading.key], actions.TITLES)
        notes = [plain(note, "dim") for note in self._notes]
        return Text("\n").join(
            [plain(item.heading.text, "bold"), plain(why), *actions.titles(self.catalogue, users), *notes]
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "mark_all" and super().check_action(action, parameters)

    def action_mark(self) -> None:
        if _is_correction(self.current):
            super().action_mark()

    def action_apply(self) -> None:
        self._correct([item for row in sorted(self.marked) if isinstance(item := self.items[row], Judged)])

    def _correct(self, corrections: list[Judged]) -> None:
        catalogue = self.catalogue
        preview = ChangePreview(
            _("Corrections: {count}").format(count=format_count(len(corrections))),
            lambda progress: preview_corrections(catalogue, corrections, progress),
            lambda progress: apply_corrections(catalogue, corrections, progress),
        )
        self.app.push_screen(preview, self.changed)

    def opened(self, item: Item) -> None:
        self.action_settle()

    def action_settle(self) -> None:
        item = self.current
        if isinstance(item, list):
            self._merge(item, [entry.text for entry in item])
        elif _is_correction(item):
            self._correct([item])
        else:
            entry, meant = corrector.unsettled(self.catalogue, item)
            self._merge([entry], meant)

    def _merge(self, entries: Sequence[Provisional], suggested: Sequence[str]) -> None:
        def losers(_progress: Progress) -> list[Authority]:
            return [queue.named(self.catalogue, entry.text, entry.kind, entry.thesaurus) for entry in entries]

        self.work(_("Reading"), losers, lambda found: actions.merge(self, found, suggested))


class FaultsScreen(ListPage[Fault]):
    HEADING = N_("Faults of the authority file")
    EMPTY = N_("No form is entered twice, no link is blind or one-way, and no parent is missing.")
    NEED_A_LINE = ("edit", "mend")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "edit", N_("Edit"), priority=True),
        Binding("r", "mend", N_("Make links reciprocal")),
    ]

    def reload(self) -> None:
        def show(faults: list[Fault]) -> None:
            self.stand(_("Faults in the authority file: {count}.").format(count=format_count(len(faults))))
            self.fill(faults)

        self.work(_("Checking"), lambda progress: consistency.faults(self.catalogue, progress), show)

    def line(self, item: Fault) -> Text:
        return Text.assemble(plain(item.heading[:34].ljust(36)), plain(str(item.message)))

    def about(self, item: Fault) -> Text:
        record = actions.described(self.catalogue, authorities.get(self.catalogue, item.authority))
        return Text("\n").join([plain(str(item.message)), record])

    def opened(self, item: Fault) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        actions.edit(self, authorities.get(self.catalogue, self.current.authority))

    def action_mend(self) -> None:
        faults = self.items
        self.work(_("Checking"), lambda _progress: answer_links(self.catalogue, faults), self.changed)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "mend":
            return any(fault.code == "not-reciprocal" for fault in self.items)
        return super().check_action(action, parameters)
