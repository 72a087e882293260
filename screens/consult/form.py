"""The boxes of a search."""

from dataclasses import replace

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Input, Static

from screens.consult.boxes import Toggle, box
from screens.widgets.plain import plain
from workstation.language import _
from workstation.search.consultation import Request

SEVERAL = ";"
"""Separates the descriptors, or the authors, in a box."""


def _label(text: str, first: bool = False) -> Static:
    return Static(plain(text), classes="label first" if first else "label")


class SearchForm(Vertical):
    def compose(self) -> ComposeResult:
        with Horizontal():
            yield _label(_("Search"), first=True)
            yield box("command", _("any words, or a command: author = Paz AND year > 1960"))
        with Horizontal():
            yield _label(_("Author"), first=True)
            yield box("authors")
            yield _label(_("Title"))
            yield box("title")
        with Horizontal():
            yield _label(_("Descriptors"), first=True)
            yield box("descriptors", _("one; another"))
            yield _label(_("Years"))
            yield box("year_from", _("from"))
            yield _label("–")
            yield box("year_to", _("to"))
        with Horizontal():
            yield _label("", first=True)
            yield Toggle("ranked", _("Best first"))
            yield Toggle("exact", _("Exact descriptors"))
            yield Toggle("narrower", _("Narrower terms"))

    def box(self, name: str) -> Input:
        return self.query_one(f"#{name}", Input)

    def toggle(self, name: str) -> Toggle:
        return self.query_one(f"#{name}", Toggle)

    @property
    def request(self) -> Request:
        return Request(
            command=self.box("command").value,
            authors=self._several("authors"),
            descriptors=self._several("descriptors"),
            title=self.box("title").value,
            year_from=self.box("year_from").value,
            year_to=self.box("year_to").value,
            exact=self.toggle("exact").value,
            narrower=self.toggle("narrower").value,
            ranked=self.toggle("ranked").value,
            typing=True,
        )

    def _several(self, name: str) -> tuple[str, ...]:
        return tuple(part.strip() for part in self.box(name).value.split(SEVERAL) if part.strip())

    def fill(self, request: Request) -> Request:
        """Show a request. Returns it as the boxes now read, with what they cannot show."""
        for entry in self.query(Input):
            value = getattr(request, str(entry.id))
            with entry.prevent(Input.Changed):
                entry.value = value if isinstance(value, str) else f"{SEVERAL} ".join(value)
            entry.cursor_position = len(entry.value)
        for toggle in self.query(Toggle):
            toggle.set(getattr(request, str(toggle.id)))
        return replace(self.request, like=request.like, limits=request.limits, order=request.order)
