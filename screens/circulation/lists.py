"""What is out, reserved and owed. Enter takes the reader to the desk."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.circulation.desk import DeskScreen
from screens.circulation.desk_choices import desk_branch
from screens.circulation.report import Report
from screens.page import Rights
from workstation.access.rights import Right
from workstation.circulation import accounts, reserving, tables
from workstation.circulation.accounts import Reserved
from workstation.circulation.acts import Occasion
from workstation.circulation.queues import Routed
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.store.catalogue import Catalogue


class ReadersReport[T](Report[T]):
    NEED_A_ROW = ("desk", "cancel", "clear")
    RIGHTS: ClassVar[Rights] = dict.fromkeys(("desk", "clear", "cancel"), Right.LEND)
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "desk", N_("Desk"))]

    def __init__(
        self,
        title: str,
        read: Callable[[], Sequence[T]],
        table: Callable[[Sequence[T]], Rows],
        card: Callable[[T], str],
    ) -> None:
        super().__init__(title, read, table)
        self._card = card

    def action_desk(self) -> None:
        self.app.push_screen(DeskScreen(self._card(self.current)))


class ReservationsScreen(ReadersReport[Reserved]):
    EMPTY = N_("Nothing is reserved. At the desk, open a reader and type the title.")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+l", "print", N_("Print"), show=False),
        Binding("c", "clear", N_("Clear uncollected")),
        Binding("delete", "cancel", N_("Cancel")),
    ]

    def __init__(self, catalogue: Catalogue) -> None:
        read = partial(accounts.reserved, catalogue)
        super().__init__(_("Reservations"), read, tables.reservations, lambda one: one.reader.card)

    def _tell(self, moved: Sequence[Routed]) -> None:
        if moved:
            self.inform("\n".join(map(tables.moved, moved)))
        else:
            self.notify(_("No copy has to be moved."))

    def action_clear(self) -> None:
        occasion = Occasion(branch=desk_branch(self.catalogue))
        self.change(partial(reserving.clear_shelf, self.catalogue, occasion), self._tell)

    def action_cancel(self) -> None:
        one = self.current
        cancel = partial(reserving.cancel, self.catalogue, one.reader.card, one.reservation.number)
        question = _("Cancel the reservation of “{title}” by {name}?").format(
            title=one.title, name=one.reader.name
        )
        self.confirm(
            question, lambda: self.change(cancel, lambda done: self._tell([done[0]] if done[0] else []))
        )
