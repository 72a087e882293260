"""The list of roles, and the rights of one."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask
from screens.lists.page import ListPage
from screens.lists.rows import Cell, Table
from screens.staff.accounts import columned
from screens.widgets.plain import plain
from workstation.access import roles, tables
from workstation.access.rights import MEANINGS, Right
from workstation.access.roles import Role
from workstation.language import N_, _


class RolesScreen(ListPage[Role]):
    HEADING = N_("Roles")
    MANUAL = "staff"
    PANE = 5
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter,e", "rights", N_("Rights")),
        Binding("n,insert", "new", N_("New")),
        Binding("delete", "remove", N_("Remove")),
    ]

    def fetch(self) -> Sequence[Role]:
        return roles.every(self.catalogue)

    def table(self, items: Sequence[Role]) -> Table:
        return columned(tables.of_roles(items))

    def detail(self, item: Role) -> str:
        return " · ".join(_(MEANINGS[right]) for right in item.rights)

    def _open(self, role: Role) -> None:
        self.app.push_screen(RightsScreen(role.name))

    def action_rights(self) -> None:
        self._open(self.current)

    def action_new(self) -> None:
        def make(name: str) -> None:
            self.background(partial(roles.change, self.catalogue, name), self._open, keys_wait=True)

        self.ask(Ask(_("The name of the new role.")), make)

    def action_remove(self) -> None:
        name = self.current.name
        question = _("Remove the role {name}?").format(name=roles.title(name))
        self.confirm(question, lambda: self.change(partial(roles.remove, self.catalogue, name)))


class RightsScreen(ListPage[tuple[Right, bool]]):
    MANUAL = "staff"
    COLUMNS = ("", "", "")
    BINDINGS: ClassVar[list[BindingType]] = [Binding("space,enter", "switch", N_("Give or take away"))]

    def __init__(self, role: str) -> None:
        super().__init__()
        self._role = role

    def fetch(self) -> Sequence[tuple[Right, bool]]:
        held = roles.named(self.catalogue, self._role).rights
        return [(right, right in held) for right in Right]

    def cells(self, item: tuple[Right, bool]) -> Sequence[Cell]:
        right, held = item
        return "[x]" if held else "[ ]", _(MEANINGS[right]), plain(right, "dim")

    def listed(self) -> None:
        self.set_heading(f"{_('Rights')} · {roles.title(self._role)}")
        self.stand(_("A change holds at once, on every terminal."))

    def action_switch(self) -> None:
        right, held = self.current
        grant, revoke = ([], [right]) if held else ([right], [])
        self.change(partial(roles.change, self.catalogue, self._role, grant, revoke))
