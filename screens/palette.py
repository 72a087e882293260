"""The command palette: the screen's own keys, then every destination, one to a line."""

from functools import partial
from typing import TYPE_CHECKING

from screens.destinations import DESTINATIONS
from screens.form.editor import Choice
from screens.form.pick import Pick, among
from screens.page import Page
from workstation.language import _

if TYPE_CHECKING:
    from screens.app import Asiento


def commands(app: "Asiento") -> list[Choice]:
    """Each choice's value is what to call. A public terminal, being read-only, leads nowhere else."""
    keys = app.screen.keys(hidden_too=True) if isinstance(app.screen, Page) else ()
    places = () if app.catalogue.read_only else DESTINATIONS
    return [
        *(
            Choice(partial(app.run_action, key.action, node), _(key.description), label)
            for label, key, node in keys
        ),
        *(Choice(partial(app.go_to, place), _(place.title), _(place.about)) for place in places),
        Choice(app.action_switch_theme, _("Light or dark"), _("Change the colours")),
    ]


class Palette(Pick):
    def __init__(self, app: "Asiento") -> None:
        super().__init__(_("Commands"), among(commands(app)))
