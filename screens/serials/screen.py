"""The journals menu."""

from datetime import date
from functools import partial

from screens.lists.menu import MenuPage, Task
from screens.serials.journals import JournalsScreen
from screens.serials.pending import BindingScreen, ClaimsScreen, RenewalsScreen
from screens.serials.showing import show
from workstation.access.rights import Right
from workstation.language import N_, _
from workstation.serials import papers


class SerialsScreen(MenuPage):
    HEADING = N_("Journals")
    MANUAL = "serials"

    def tasks(self) -> list[Task]:
        printed, opening = _("To print or save"), self.opening
        slips = partial(papers.routing_slips, self.catalogue, date.today())
        return [
            Task(
                _("Check-in"),
                _("Receive issues, or begin taking a journal"),
                opening(JournalsScreen),
                rights=(Right.SERIALS,),
            ),
            Task(
                _("Claims"),
                _("Missing issues and their letters"),
                opening(ClaimsScreen),
                rights=(Right.SERIALS,),
            ),
            Task(
                _("Binding"),
                _("What is ready, and what is at the binder"),
                opening(BindingScreen),
                rights=(Right.SERIALS,),
            ),
            Task(
                _("Renewals"),
                _("Subscriptions that are about to end"),
                opening(RenewalsScreen),
                rights=(Right.ORDER,),
            ),
            Task(_("Today's routing slips"), printed, partial(show, self, slips)),
            Task(
                _("Journals held"),
                printed,
                partial(self.preview, partial(papers.journals_held, self.catalogue)),
            ),
        ]
