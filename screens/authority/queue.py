"""The queue of provisional headings."""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.authority import actions
from screens.authority.listing import ListPage
from screens.authority.preview import MovePreview
from screens.dialogs import Choose, Confirm
from screens.widgets.plain import plain
from workstation.authority import display, queue
from workstation.authority.queue import Provisional
from workstation.intake import headings
from workstation.intake.headings import Done
from workstation.language import N_, _, format_count
from workstation.progress import Progress
from workstation.record.authority import KINDS, Authority, thesaurus_name
from workstation.store.authority import heading_uses

_ORIGINS = {
    "proposed": N_("Proposed while keying."),
    "records": N_("Used in records."),
    "abstracts": N_("Marked as a key word in abstracts."),
}
_ASKS_FIRST = 20
_MOST = 50_000


class ProvisionalScreen(ListPage[Provisional]):
    HEADING = N_("Provisional headings")
    EMPTY = N_("No heading is waiting.")
    MANUAL = "authority-queue"
    MARKS = True
    NEED_A_LINE = ("establish", "merge", "reject", "edit", "mark_above")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "establish", N_("Establish")),
        Binding("m", "merge", N_("Merge")),
        Binding("r", "reject", N_("Reject")),
        Binding("f2,ctrl+l", "file", N_("File"), show=False),
        Binding("t", "thesaurus", N_("Thesaurus"), show=False),
        Binding("enter", "edit", N_("Edit"), priority=True, show=False),
        Binding("a", "mark_above", N_("Mark from the top to here"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._kind = ""
        self._thesaurus: str | None = None
        self._in_hand: Sequence[Provisional] = ()
        self._settled: set[Provisional] = set()

    def changed(self, done: Done | None, said: str = "") -> None:
        self._settled = set(self._in_hand) if done else set()
        self._in_hand = ()
        super().changed(done, said)

    def reload(self) -> None:
        def count(_progress: Progress) -> list[Provisional]:
            return list(islice(queue.waiting(self.catalogue, self._kind, self._thesaurus), _MOST))

        # Counting reads every heading in use, which is too slow to do after each decision.
        left = [entry for entry in self.items if entry not in self._settled] if self._settled else []
        self._settled = set()
        if left:
            self._show(left)
        else:
            self.work(_("Counting headings"), count, self._show)

    def _show(self, entries: list[Provisional]) -> None:
        self.fill(entries, min(self.marked, default=None))
        file = _(KINDS.get(self._kind, N_("All files")))
        named = _("All thesauri") if self._thesaurus is None else thesaurus_name(self._thesaurus)
        self.set_heading(f"{_(self.HEADING)} · {format_count(len(entries))}{'+' * (len(entries) == _MOST)}")
        self.stand(f"F2 {file}   T {named}   {_('Space')} {_('Mark')}   Enter {_('Edit')}")

    def line(self, item: Provisional) -> Text:
        file = f"{_(KINDS[item.kind]).split()[0]:13} {thesaurus_name(item.thesaurus)[:6]:6}"
        return Text.assemble(f"{format_count(item.uses):>7}  ", plain(file, "dim"), " ", plain(item.text))

    def about(self, item: Provisional) -> Text:
        lines = [Text.assemble(plain(item.text, "bold"), "  ", plain(_(_ORIGINS[item.origin]), "dim"))]
        if suggested := queue.suggestions(self.catalogue, item):
            lines.append(plain(_("On file: {headings}").format(headings="; ".join(suggested))))
        lines += actions.titles(self.catalogue, queue.users(self.catalogue, item, actions.TITLES))
        return Text("\n").join(lines)

    def _records(self, entries: Sequence[Provisional], progress: Progress) -> list[Authority]:
        found: list[Authority] = []
        for entry in entries:
            progress(len(found), len(entries))
            found.append(queue.as_authority(self.catalogue, entry))
        return found

    def _with_chosen(self, then: Callable[[list[Authority]], object]) -> None:
        entries = self._in_hand = self.chosen
        self.work(_("Reading"), lambda progress: self._records(entries, progress), then)

    def action_mark_above(self) -> None:
        self.mark(set(range((self.options.highlighted or 0) + 1)))

    def opened(self, item: Provisional) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        self._in_hand = ()
        actions.edit(self, queue.as_authority(self.catalogue, self.current))

    def action_establish(self) -> None:
        entries = self.chosen

        def job(progress: Progress) -> tuple[Done, list[str]]:
            return headings.establish(self.catalogue, self._records(entries, progress), progress)

        def ended(outcome: tuple[Done, list[str]]) -> None:
            done, refused = outcome
            count = format_count(len(entries) - len(refused))
            self._in_hand = () if refused else entries
            self.changed(done, _("Headings established: {count}.").format(count=count))
            if refused:
                self.complain("\n".join(refused[:5]))

        def answered(sure: bool | None) -> None:
            if sure:
                self.work(_("Establishing"), job, ended)

        if len(entries) < _ASKS_FIRST:
            answered(True)
        else:
            question = _("Establish these {count} headings?").format(count=format_count(len(entries)))
            self.app.push_screen(Confirm(question), answered)

    def action_merge(self) -> None:
        entries = self.chosen
        suggested = queue.suggestions(self.catalogue, entries[0])
        # Of several that are marked, one may be the right form.
        suggested += [entry.text for entry in entries] if len(entries) > 1 else []
        self._with_chosen(lambda losers: actions.merge(self, losers, suggested))

    def action_reject(self) -> None:
        def chosen(rejected: list[Authority], remove: bool | None) -> None:
            def job(_everywhere: bool, progress: Progress) -> Done:
                return headings.reject(self.catalogue, rejected, remove=bool(remove), progress=progress)

            if remove:
                what = _("Reject {heading}").format(heading=display.several(rejected))
                self.app.push_screen(MovePreview(what, rejected, None, job), self.changed)
            elif remove is not None:
                self.work(_("Rejecting"), lambda progress: job(False, progress), self.changed)

        def ask(rejected: list[Authority]) -> None:
            ways = [(_("Leave the records as they are"), False), (_("Take it out of the records too"), True)]
            question = _("Reject {heading}").format(heading=display.several(rejected))
            self.app.push_screen(Choose(question, ways), lambda remove: chosen(rejected, remove))

        self._with_chosen(ask)

    def action_file(self) -> None:
        def chosen(kind: str | None) -> None:
            if kind is not None:
                self._kind, self.options.highlighted = kind, None
                self.reload()

        self.app.push_screen(Choose(_("Show which file?"), actions.file_choices()), chosen)

    def action_thesaurus(self) -> None:
        def chosen(answer: tuple[str | None] | None) -> None:
            if answer:
                self._thesaurus, self.options.highlighted = answer[0], None
                self.reload()

        def ask(codes: list[str]) -> None:
            choices: list[tuple[str, tuple[str | None]]] = [(_("All thesauri"), (None,))]
            choices += [(thesaurus_name(code), (code,)) for code in sorted({"", *codes})]
            self.app.push_screen(Choose(_("Show which thesaurus?"), choices), chosen)

        self.background(lambda: heading_uses.thesauri(self.catalogue), ask)
