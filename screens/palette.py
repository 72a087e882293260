"""The command palette: the screen's own keys, then every destination, one to a line."""

from functools import partial
from typing import Any

from screens.destinations import DESTINATIONS
from screens.form.editor import Choice
from screens.form.pick import Pick, among
from screens.page import Page
from workstation.access.door import may
from workstation.language import _


def commands(page: Page[Any]) -> list[Choice]:
    """Each choice's value is what to call. A public terminal, being read-only, leads nowhere else."""
    run = page.app.run_action
    places = (
        () if page.catalogue.read_only else [one for one in DESTINATIONS if may(page.catalogue, *one.rights)]
    )
    return [
        *(
            Choice(partial(run, key.action, node), _(key.description), label)
            for label, key, node in page.keys(hidden_too=True)
        ),
        *(Choice(partial(place.open, page.app), _(place.title), _(place.about)) for place in places),
        Choice(partial(run, "switch_theme"), _("Light or dark"), _("Change the colours")),
    ]


class Palette(Pick):
    def __init__(self, page: Page[Any]) -> None:
        super().__init__(_("Commands"), among(commands(page)))
