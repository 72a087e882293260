"""The queue of provisional headings."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from itertools import islice
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.authority.page import TITLES, AuthorityList, file_choices, titles
from screens.authority.preview import MovePreview
from screens.dialogs import Choose
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.authority import display, queue
from workstation.authority.lookalikes import lookalikes
from workstation.authority.queue import Provisional
from workstation.intake import headings
from workstation.intake.headings import Done
from workstation.language import N_, _, format_count
from workstation.listings.model import Column
from workstation.progress import Progress, heeding, unwatched
from workstation.record.authority import KINDS, Authority, thesaurus_name

_ORIGINS = {
    "proposed": N_("Proposed while keying."),
    "records": N_("Used in records."),
    "abstracts": N_("Marked as a key word in abstracts."),
}
_ASKS_FIRST = 20
_DOUBTS_SHOWN = 5
_MOST = 50_000


class ProvisionalScreen(AuthorityList[Provisional]):
    HEADING = N_("Provisional headings")
    EMPTY = N_("No heading is waiting.")
    MANUAL = "authority-queue"
    COLUMNS = (Column("", "right"), "", "", "")
    MARKS = SLOW = True
    NEED_A_ROW = ("establish", "merge", "reject", "edit", "mark_above")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "establish", N_("Establish")),
        Binding("m", "merge", N_("Merge")),
        Binding("r", "reject", N_("Reject")),
        Binding("f2,ctrl+l", "file", N_("File"), show=False),
        Binding("t", "thesaurus", N_("Thesaurus"), show=False),
        Binding("enter", "edit", N_("Edit"), show=False),
        Binding("a", "mark_above", N_("Mark from the top to here"), show=False),
    ]

    _kind = ""
    _thesaurus: str | None = None
    _in_hand: Sequence[Provisional] = ()
    """Those that leave the queue if the change that was begun is made."""
    _settled: frozenset[Provisional] = frozenset()

    def changed(self, done: Done, said: str = "") -> None:
        self._settled = frozenset(self._in_hand)
        super().changed(done, said)

    def reload(self, row: int | None = None) -> None:
        def count(progress: Progress) -> list[Provisional]:
            with heeding(progress):
                return list(islice(queue.waiting(self.catalogue, self._kind, self._thesaurus), _MOST))

        # Counting reads every heading in use, which is too slow to do after each decision.
        settled, self._settled = self._settled, frozenset()
        if settled and (left := [entry for entry in self.items if entry not in settled]):
            self.fill(left, min(self.rows.marked, default=None))
        else:
            self.with_progress(_("Counting headings"), count, partial(self.fill, row=row))

    def listed(self) -> None:
        file, count = _(KINDS.get(self._kind, N_("All files"))), len(self.items)
        named = _("All thesauri") if self._thesaurus is None else thesaurus_name(self._thesaurus)
        self.set_heading(f"{_(self.HEADING)} · {format_count(count)}{'+' * (count == _MOST)}")
        self.stand(f"F2 {file}   T {named}   {_('Space')} {_('Mark')}   Enter {_('Edit')}")

    def cells(self, item: Provisional) -> list[Cell]:
        file, thesaurus = _(KINDS[item.kind]).split()[0], thesaurus_name(item.thesaurus)[:6]
        return [format_count(item.uses), plain(file, "dim"), plain(thesaurus, "dim"), item.text]

    def detail(self, item: Provisional) -> Text:
        lines = [Text.assemble(plain(item.text, "bold"), "  ", plain(_(_ORIGINS[item.origin]), "dim"))]
        if suggested := queue.suggestions(self.catalogue, item):
            lines.append(plain(_("On file: {headings}").format(headings="; ".join(suggested))))
        lines += titles(self.catalogue, queue.users(self.catalogue, item, TITLES))
        return Text("\n").join(lines)

    def _records(self, entries: Sequence[Provisional], progress: Progress) -> list[Authority]:
        found: list[Authority] = []
        for entry in entries:
            progress(len(found), len(entries))
            found.append(queue.as_authority(self.catalogue, entry))
        return found

    def _with_chosen(self, then: Callable[[list[Authority]], object]) -> None:
        entries = self._in_hand = self.chosen
        self.with_progress(_("Reading"), partial(self._records, entries), then)

    def action_mark_above(self) -> None:
        self.mark(set(range(self.rows.cursor + 1)))

    def action_edit(self) -> None:
        self._in_hand = ()
        self.edit(queue.as_authority(self.catalogue, self.current))

    def action_establish(self) -> None:
        entries = self.chosen

        def read(progress: Progress) -> tuple[list[Authority], list[str]]:
            found = self._records(entries, progress)
            return found, lookalikes(self.catalogue, found)

        def ended(outcome: tuple[Done, list[str]]) -> None:
            done, refused = outcome
            count = format_count(len(entries) - len(refused))
            self._in_hand = () if refused else entries
            self.changed(done, _("Headings established: {count}.").format(count=count))
            if refused:
                self.complain("\n".join(refused[:5]))

        def ask(examined: tuple[list[Authority], list[str]]) -> None:
            found, doubts = examined
            job = partial(headings.establish, self.catalogue, found)
            if few and not doubts:
                self.background(job, ended, keys_wait=True)
                return
            lines = doubts[:_DOUBTS_SHOWN]
            if more := len(doubts) - len(lines):
                lines.append(_("… and {count} more").format(count=more))
            several = _("Establish these {count} headings?").format(count=format_count(len(found)))
            lines.append(several if len(found) > 1 else _("Establish it all the same?"))
            self.confirm("\n".join(lines), lambda: self.with_progress(_("Establishing"), job, ended))

        if few := len(entries) < _ASKS_FIRST:
            self.background(partial(read, unwatched), ask, keys_wait=True)
        else:
            self.with_progress(_("Reading"), read, ask)

    def action_merge(self) -> None:
        entries = self.chosen
        suggested = queue.suggestions(self.catalogue, entries[0])
        # Of several that are marked, one may be the right form.
        suggested += [entry.text for entry in entries] if len(entries) > 1 else []
        self._with_chosen(lambda losers: self.merge(losers, suggested))

    def action_reject(self) -> None:
        self._with_chosen(self._reject)

    def _reject(self, rejected: list[Authority]) -> None:
        def keep(progress: Progress) -> Done:
            return headings.reject(self.catalogue, rejected, remove=False, progress=progress)

        def remove(everywhere: bool, progress: Progress, spellings: Collection[str] = ()) -> Done:
            return headings.reject(
                self.catalogue, rejected, remove=True, spellings=spellings, progress=progress
            )

        what = _("Reject {heading}").format(heading=display.several(rejected))
        keeping = partial(self.with_progress, _("Rejecting"), keep, self.changed)
        removing = partial(self.ask, MovePreview(what, rejected, None, remove), self.changed)
        ways = [
            (_("Leave the records as they are"), keeping),
            (_("Take it out of the records too"), removing),
        ]
        self.ask(Choose(what, ways), lambda way: way())

    def action_file(self) -> None:
        self.ask(
            Choose(_("Show which file?"), file_choices()), lambda kind: self._narrow(kind, self._thesaurus)
        )

    def action_thesaurus(self) -> None:
        def ask(codes: list[str]) -> None:
            every: list[str | None] = [None, *sorted({"", *codes})]
            names = [_("All thesauri") if code is None else thesaurus_name(code) for code in every]
            choose = Choose(_("Show which thesaurus?"), [(name, at) for at, name in enumerate(names)])
            self.ask(choose, lambda at: self._narrow(self._kind, every[at]))

        self.background(partial(queue.thesauri, self.catalogue), ask, keys_wait=True)

    def _narrow(self, kind: str, thesaurus: str | None) -> None:
        self._kind, self._thesaurus = kind, thesaurus
        self.reload(row=0)
