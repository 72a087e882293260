"""The loans desk: one box that takes cards, copies and words, with the reader or the day's work under it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key, Paste
from textual.widgets import Static

from screens.circulation import desk_choices, desk_rows
from screens.circulation.counter import Counter, Done, Refusal
from screens.circulation.reader_forms import money_form
from screens.dialogs import Choose
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.form.line import pasted_lines
from screens.lists.rows import RowList
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation import money
from workstation.circulation import papers
from workstation.circulation.accounts import Lent
from workstation.circulation.acts import Occasion, Trail
from workstation.circulation.items import Item
from workstation.circulation.scans import Found
from workstation.errors import AsientoError
from workstation.holdings.branches import branches
from workstation.language import N_, _

IDLE_SECONDS = 180
"""After this a reader is closed, so that the next person's books are not lent to them."""


class DeskScreen(Page[None]):
    CSS_PATH = STYLES / "circulation.tcss"
    MANUAL = "desk"
    AUTO_FOCUS = "Form"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f6,ctrl+o", "overrule", N_("Overrule"), priority=True),
        Binding("f2,ctrl+k", "more", N_("Options"), priority=True),
        Binding("f7,ctrl+b", "pay", N_("Pay"), priority=True),
        Binding("f3,ctrl+r", "renew", N_("Renew"), priority=True),
        Binding("f8,ctrl+n", "reserve", N_("Reserve"), priority=True),
        Binding("f5,ctrl+l", "slip", N_("Slip"), priority=True),
        Binding("ctrl+z", "undo", N_("Undo"), priority=True),
        Binding("f4,ctrl+t", "take_back", N_("Return"), priority=True),
        *(Binding(key, f"move('{key}')", priority=True) for key in ("up", "down", "pageup", "pagedown")),
    ]

    def __init__(self, card: str = "") -> None:
        super().__init__()
        self._first_card, self._last_key = card, ""
        self._boxes = Boxes(Box("scan", _("Scan"), "", _("a card, a copy, a name or a title")))
        self._form = Form(self._boxes, submit=self._entered)
        self.items: Sequence[desk_rows.Listed] = ()
        self._rows = RowList(lambda part: desk_rows.table(self, self.counter, self.items[part]), wraps=True)
        self._reader, self._refused, self._said = Static(id="reader"), Static(id="refused"), Static(id="said")

    def compose_body(self) -> ComposeResult:
        branch = desk_choices.desk_branch(self.catalogue)
        self.counter = Counter(self.catalogue, Occasion(branch=branch), self._first_card)
        self._has_branches = len(branches(self.catalogue)) > 1
        yield from (self._form, self._refused, self._reader, self._rows, self._said)

    def on_mount(self) -> None:
        self._idle = self.set_interval(IDLE_SECONDS, self._close_if_idle)
        self.work(tuple)

    def start_afresh(self) -> None:
        """What was done here may be gone, and undoing it could reach other work."""
        self.counter.done, self.counter.lent_now, self.counter.said = [], set(), ""
        self.work(tuple)

    def _close_if_idle(self) -> None:
        if self.is_active and self.counter.card and not self.awaited and not self._boxes["scan"]:
            self.work(partial(self.counter.open, ""))

    def work(self, job: Callable[[], object]) -> None:
        """Later keys wait for it, so a burst of scans is taken one by one."""
        counter = self.counter

        def whole() -> None:
            try:
                job()
            finally:
                counter.read_account()

        self.background(whole, lambda _none: self._draw(), keys_wait=True)

    def complain(self, error: AsientoError | str) -> None:
        self.counter.refuse(Refusal("", str(error)))
        self._draw()

    def _draw(self) -> None:
        counter, before = self.counter, self.items
        if counter.rings:
            self.app.bell()
        counter.rings = False
        self.items = desk_rows.listed(counter)
        self._rows.read_again(len(self.items))
        if len(before) != len(self.items) or counter.found:
            self._rows.go_to(0)
        self.set_heading(
            " · ".join(filter(None, (_("Desk"), counter.occasion.branch, counter.occasion.date)))
        )
        self._reader.update(desk_rows.standing(self, counter, self._has_branches))
        self._refused.display = bool(counter.refusals)
        self._refused.update(desk_rows.refusals(counter, self.size.width - 4))
        self._said.update(plain(counter.said))
        self.refresh_bindings()

    async def take(self, event: Key | Paste) -> None:
        self._idle.reset()
        before, self._last_key = self._last_key, event.key if isinstance(event, Key) else ""
        # A scanner that ends with CR LF has pressed Enter once.
        if (before, self._last_key) != ("enter", "ctrl+j"):
            await super().take(event)

    async def typed(self, event: Key | Paste) -> bool:
        if isinstance(event, Paste):
            if "\n" not in event.text and "\r" not in event.text:
                return await super().typed(event)
            # A scanner that stores its scans hands them over as one paste.
            lines = pasted_lines(self._boxes["scan"] + event.text)
            self._empty_the_box()
            self.work(partial(self.counter.scan, *lines))
            return True
        if event.key == "tab":
            # Some scanners end with it.
            self._entered()
            return True
        # The box would take these for its own.
        return event.key not in ("ctrl+z", "up", "down") and await super().typed(event)

    def _empty_the_box(self) -> None:
        self._boxes.put(scan="")
        self._form.redraw()

    def _entered(self) -> None:
        text = self._boxes["scan"].strip()
        self._empty_the_box()
        if text:
            self.work(partial(self.counter.scan, text))
        elif self.counter.found:
            self.work(partial(self.counter.choose, self.counter.found[self._rows.cursor]))

    @property
    def current(self) -> desk_rows.Listed | None:
        return self.items[self._rows.cursor] if self.items else None

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        counter, current = self.counter, self.current
        offered = {
            "overrule": desk_rows.to_overrule(counter),
            "renew": isinstance(current, Lent),
            "take_back": desk_rows.to_take_back(counter) or isinstance(current, Lent),
            "reserve": counter.card and isinstance(current, Found),
            "undo": counter.done,
            "slip": counter.card,
            "pay": counter.account and counter.account.owes,
        }
        return bool(offered.get(action, True))

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        if event.row == self._rows.cursor and self.counter.found:
            self.app.post_message(Key("enter", None))
        self._rows.go_to(event.row)
        self.refresh_bindings()

    def action_move(self, key: str) -> None:
        self._rows.go_to(self._rows.row_after(key))
        self.refresh_bindings()

    def action_back(self) -> None:
        """One thing at a time, and last of all the desk."""
        counter = self.counter
        if counter.refusals:
            del counter.refusals[: desk_rows.REFUSALS_SHOWN]
        elif self._boxes["scan"]:
            self._empty_the_box()
        elif counter.found:
            counter.found = []
        elif counter.card:
            counter.open("")
        elif counter.needing_a_hand:
            counter.heed()
        else:
            return super().action_back()
        self._draw()

    def action_overrule(self) -> None:
        if refusal := desk_rows.to_overrule(self.counter):
            self.work(partial(self.counter.settle, refusal))

    def action_renew(self) -> None:
        if isinstance(lent := self.current, Lent):
            self.work(partial(self.counter.prolong, lent.item))

    def action_take_back(self) -> None:
        if refusal := desk_rows.to_take_back(self.counter):
            self.work(partial(self.counter.settle, refusal))
        elif isinstance(lent := self.current, Lent):
            self.work(partial(self.counter.take_back, lent.item))

    def action_reserve(self) -> None:
        if isinstance(found := self.current, Found):
            self.work(partial(self.counter.reserve, found))

    def action_undo(self) -> None:
        self.work(self.counter.undo)

    def action_slip(self) -> None:
        occasion = self.counter.occasion
        self.preview(partial(papers.slip, self.catalogue, self.counter.card, occasion.branch, occasion.date))

    def action_pay(self) -> None:
        def paid(result: tuple[int, Trail]) -> None:
            owes = money.shown(result[0])
            self.work(
                partial(self.counter.note, Done(_("Balance"), Item(""), owes, result[1], self.counter.card))
            )

        self.ask(money_form(self.catalogue, self.counter.card), paid)

    def action_more(self) -> None:
        choices = desk_choices.offered(self, self.counter, self.current, self.work)
        self.ask(
            Choose(self.counter.account.reader.name if self.counter.account else _("Desk"), choices),
            lambda act: act(),
        )
