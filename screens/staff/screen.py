"""The Staff menu: one's own password, signing out, and the way to accounts, roles and the log."""

from screens.entering import Entering, Values
from screens.form.editor import Box
from screens.lists.menu import MenuPage, Task
from screens.staff.accounts import AccountsScreen, LogScreen, new_password, password_boxes
from screens.staff.roles import RolesScreen
from workstation.access import roles, staff
from workstation.access.rights import Right
from workstation.language import N_, _


class StaffScreen(MenuPage):
    HEADING = N_("Staff")
    MANUAL = "staff"

    def tasks(self) -> list[Task]:
        opening, manages = self.opening, (Right.STAFF,)
        accounts = Task(_("Accounts"), _("Who may work, and where"), opening(AccountsScreen), rights=manages)
        if not self.catalogue.member:
            return [accounts]
        return [
            Task(_("Sign out"), _("Leave the terminal to somebody else"), self.asiento.sign_out),
            Task(_("My password"), _("Change it"), self._ask_password),
            accounts,
            Task(_("Roles"), _("The rights of each"), opening(RolesScreen), rights=manages),
            Task(_("Log"), _("Overrulings, changes of rights, exports"), opening(LogScreen), rights=manages),
        ]

    def listed(self) -> None:
        if member := self.catalogue.member:
            self.stand(" · ".join(filter(None, (member.name, roles.title(member.role), member.branch))))
        else:
            self.stand(_("This library has no staff accounts."))

    def _ask_password(self) -> None:
        def save(values: Values) -> None:
            staff.change_own_password(self.catalogue, values["present"], new_password(values))

        boxes = [Box("present", _("Present password"), secret=True), *password_boxes()]
        self.ask(
            Entering(self.catalogue.operator, boxes, save),
            lambda _done: self.notify(_("The password is changed.")),
        )
