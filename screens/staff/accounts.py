"""The lists of accounts and of what is logged about them."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.entering import Entering, Values, branch_box
from screens.form.boxes import one_of, tick
from screens.form.editor import Box
from screens.lists.page import ListPage
from screens.lists.rows import Table
from workstation.access import log, roles, signing_in, staff, tables
from workstation.access.staff import Account
from workstation.language import N_, _
from workstation.listings.model import Column


def columned(table: tables.Table) -> Table:
    return list(map(Column, table[0])), table[1]


def password_boxes() -> list[Box]:
    return [Box("password", _("New password"), secret=True), Box("again", _("The same again"), secret=True)]


def new_password(values: Values) -> str:
    return signing_in.repeated(values["password"], values["again"])


class AccountsScreen(ListPage[Account]):
    HEADING = N_("Accounts")
    MANUAL = "staff"
    EMPTY = N_(
        "There are no accounts, so nobody is asked for a password. N makes the first, an administrator's. "
        "From then on, everything but consultation needs a sign-in."
    )
    NEED_A_ROW = ("edit", "password", "remove")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("p", "password", N_("Password")),
        Binding("delete", "remove", N_("Remove")),
    ]

    def fetch(self) -> Sequence[Account]:
        return staff.every(self.catalogue)

    def table(self, items: Sequence[Account]) -> Table:
        return columned(tables.of_accounts(items))

    def _terms(self, role: str, branch: str) -> list[Box]:
        known = [one.name for one in roles.every(self.catalogue)] if self.items else [roles.ADMINISTRATOR]
        branches = branch_box(self.catalogue, branch, "—")
        return [
            one_of("role", _("Role"), [(name, roles.title(name)) for name in known], role),
            *branches,
            *[tick("limited", _("Limited"), _("works only on this branch"))] * len(branches),
        ]

    def action_new(self) -> None:
        def save(values: Values) -> Account:
            terms = values.get("branch", ""), values.get("limited", False)
            return staff.add(self.catalogue, values["name"], values["role"], new_password(values), *terms)

        boxes = [Box("name", _("Name")), *password_boxes(), *self._terms("clerk", "")]
        self.ask(Entering(_("New account"), boxes, save), self._saved)

    def action_edit(self) -> None:
        account = self.current
        boxes = [*self._terms(account.role, account.branch), tick("enabled", _("Enabled"), _("may sign in"))]
        ticks = {box.name: bool(getattr(account, box.name)) for box in boxes if box.tick}
        save = partial(staff.change, self.catalogue, account.name)
        self.ask(Entering(account.name, boxes, lambda values: save(**values), **ticks), self._saved)

    def _saved(self, account: Account) -> None:
        self.notify(_("Account {name} is saved.").format(name=account.name))

    def action_password(self) -> None:
        name = self.current.name
        save = partial(staff.set_password, self.catalogue, name)
        self.ask(
            Entering(name, password_boxes(), lambda values: save(new_password(values))),
            lambda _done: self.notify(_("The password is changed.")),
        )

    def action_remove(self) -> None:
        name = self.current.name
        question = _("Remove the account {name}? Its work keeps its name.").format(name=name)
        self.confirm(question, lambda: self.change(partial(staff.remove, self.catalogue, name)))


class LogScreen(ListPage[log.Entry]):
    HEADING = N_("Log")
    MANUAL = "staff"
    PANE = 3

    def fetch(self) -> Sequence[log.Entry]:
        return log.entries(self.catalogue)

    def table(self, items: Sequence[log.Entry]) -> Table:
        return columned(tables.of_log(items))

    def detail(self, item: log.Entry) -> str:
        return " · ".join(tables.of_log([item])[1][0])
