"""How the pages of serials show an issue's state, and what they print."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from rich.text import Text

from screens.page import Page
from screens.widgets.plain import plain
from workstation.listings.model import Listing
from workstation.serials import papers
from workstation.serials.standing import STATES

_COLOURS = {
    "received": "success",
    "late": "warning",
    "missing": "error",
    "claimed": "error",
    "bound": "primary",
}


def signed(page: Page[Any], state: str, words: str = "") -> Text:
    """The sign says as much as the colour."""
    return plain(
        f"{STATES[state][0]} {words}".strip(), page.colour(_COLOURS[state]) if state in _COLOURS else ""
    )


def show(page: Page[Any], make: Callable[[], Listing]) -> None:
    """Made first, so that a refusal is said here and not over an empty preview."""
    page.background(make, lambda _made: page.preview(make), keys_wait=True)


def claim_and_show(page: Page[Any], claim: Callable[[], object]) -> None:
    letters = partial(papers.claim_letters, page.catalogue, date.today())
    page.background(claim, lambda _noted: show(page, letters), keys_wait=True)
