"""The boxes of a search."""

from dataclasses import replace
from functools import partial
from typing import Any

from screens.form.boxes import Boxes, tick
from screens.form.editor import Box, Choice
from workstation.language import _, format_count
from workstation.search.consultation import Request
from workstation.search.narrowing import completions
from workstation.store.catalogue import Catalogue

SEVERAL = ";"
"""Separates the descriptors, or the authors, in a box."""


class SearchBoxes(Boxes):
    """Each box is named for the part of a Request that it holds."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        authors, subjects = partial(self._completions, "author"), partial(self._completions, "subject")
        ticks = {"ranked": _("Best first"), "exact": _("Exact descriptors"), "narrower": _("Narrower terms")}
        super().__init__(
            Box(
                "command", _("Search"), placeholder=_("any words, or a command: author = Paz AND year > 1960")
            ),
            Box("authors", _("Author"), complete=authors),
            Box("title", _("Title"), beside=True),
            Box("descriptors", _("Descriptors"), placeholder=_("one; another"), complete=subjects),
            Box("year_from", _("Years"), placeholder=_("from"), beside=True, width=7),
            Box("year_to", "–", placeholder=_("to"), beside=True, width=7),
            *(
                tick(name, "", caption)._replace(beside=name != "ranked", width=len(caption) + 4)
                for name, caption in ticks.items()
            ),
        )

    def _completions(self, role: str, typed: str) -> list[Choice]:
        earlier, separator, last = typed.rpartition(SEVERAL)
        return [
            Choice(
                f"{earlier}{separator} {offer.text.replace(SEVERAL, ',')}{SEVERAL} ".lstrip(),
                f"{offer.text} ({format_count(offer.records)})",
            )
            for offer in completions(self._catalogue, role, last, self["exact"])
        ]

    @property
    def request(self) -> Request:
        headings: dict[str, Any] = {name: self.several(name) for name in ("authors", "descriptors")}
        return Request(**(self.values | headings), typing=True, forgiving=True)

    def several(self, name: str) -> tuple[str, ...]:
        return tuple(part.strip() for part in self[name].split(SEVERAL) if part.strip())

    def fill(self, request: Request) -> Request:
        """Show a request. Returns it as the boxes now read, with what they cannot show."""
        for name in self.values:
            value = getattr(request, name)
            self.put(**{name: f"{SEVERAL} ".join(value) if isinstance(value, tuple) else value})
        return replace(self.request, like=request.like, limits=request.limits, order=request.order)
