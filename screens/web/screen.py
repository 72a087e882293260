"""The menu of the web catalogue: how to publish it, its settings, and readers' PINs."""

import shlex
from collections.abc import Callable
from functools import partial

from screens.dialogs import Choose
from screens.entering import Entering, Values
from screens.form.boxes import tick
from screens.form.editor import Box
from screens.lists.menu import MenuPage, Task
from screens.web.lists import FailedSearchesScreen, SuggestionsScreen
from screens.web.pins import give_pin, remove_pin
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.circulation import pins
from workstation.language import N_, _, format_count
from workstation.publishing import failed_searches, purchase_suggestions, site
from workstation.publishing.site import WebSettings
from workstation.store.address import without_password
lazy from screens.web.serving import ServingScreen


class WebScreen(MenuPage):
    HEADING = N_("Web catalogue")
    MANUAL = "web"

    def tasks(self) -> list[Task]:
        return [
            Task(_("How to publish"), _("Start the site here, or by command"), self._ask_how),
            Task(
                _("Settings"),
                _("Name, welcome, readers' accounts"),
                self._ask_settings,
                rights=(Right.SETTINGS,),
            ),
            Task(
                _("Give a reader a PIN"),
                _("A first one, or a new one"),
                partial(give_pin, self),
                rights=(Right.READERS,),
            ),
            Task(
                _("Take a PIN away"),
                _("The reader can no longer sign in"),
                partial(remove_pin, self),
                rights=(Right.READERS,),
            ),
            Task(
                _("Readers' suggestions"),
                _("To order or decline"),
                self.opening(SuggestionsScreen),
                rights=(Right.ORDER,),
            ),
            Task(
                _("Searches that found nothing"),
                _("The catalogue's weak points"),
                self.opening(FailedSearchesScreen),
            ),
        ]

    def on_mount(self) -> None:
        self.stand(" ")

    def listed(self) -> None:
        self.background(self._summary, self.stand, group="standing")

    def _summary(self) -> str:
        catalogue = self.catalogue
        counts = _("PINs: {pins}. Suggestions waiting: {waiting}. Failed searches: {failed}.").format(
            pins=format_count(pins.count_pins(catalogue)),
            waiting=format_count(purchase_suggestions.count_waiting(catalogue)),
            failed=format_count(failed_searches.count(catalogue)),
        )
        is_on = site.web_choices(catalogue).accounts
        return f"{_('Readers can sign in.') if is_on else _('Readers cannot sign in.')}\n{counts}"

    def _ask_how(self) -> None:
        def serving(to_the_network: bool) -> Callable[[], object]:
            return self.opening(lambda: ServingScreen(to_the_network=to_the_network))

        choices = [
            (_("Start it now, for this computer only"), serving(False)),
            *[(_("Start it now, for the library's network"), serving(True))]
            * may(self.catalogue, Right.SETTINGS),
            (_("Show the command, to keep it running"), self._explain),
        ]
        self.ask(Choose(_("How to publish"), choices), lambda chosen: chosen())

    def _explain(self) -> None:
        words = _(
            "In another terminal, run this and leave it running:\n\n{command}\n\n"
            "It prints the address to open in a browser on this computer. Add --host 0.0.0.0 for the "
            "library's network. Before you open it to the internet, read the manual (F1)."
        )
        where = shlex.quote(without_password(str(self.catalogue.path)))
        self.inform(words.format(command=f"asiento --catalogue {where} serve"))

    def _ask_settings(self) -> None:
        def save(values: Values) -> None:
            wanted = WebSettings(values["accounts"], values["welcome"], values["contact"])
            site.keep_web_choices(self.catalogue, wanted, values["library"])

        chosen = site.web_choices(self.catalogue)
        boxes = [
            Box("library", _("Library"), site.library_name(self.catalogue)),
            Box("welcome", _("Welcome"), chosen.welcome, _("Said on the first page.")),
            Box("contact", _("Contact"), chosen.contact, _("Said at the foot of every page.")),
            tick("accounts", _("Readers' accounts"), _("Readers can sign in.")),
        ]
        self.ask(Entering(_("Web catalogue"), boxes, save, accounts=chosen.accounts), bool)
