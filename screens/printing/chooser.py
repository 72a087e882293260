"""A list at the left, the choices of its item at the right, and under them a sample that follows both."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.timer import Timer
from textual.widgets import Static

from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.lists.inset import InsetList
from screens.page import STYLES, Page, Rights
from screens.printing import delivery
from screens.printing.pages import PagesView
from screens.printing.settings import SettingsDialog
from screens.widgets.plain import plain
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.model import Listing
from workstation.listings.writers.text import StyledLine

_TYPING_PAUSE = 0.25
_MOVING_PAUSE = 0.05
_NARROWEST = 40


class Sample(NamedTuple):
    about: str
    pages: list[list[StyledLine]]


class Chooser(Page[None]):
    """`numbers` are the marked or found records to work on; None is the whole catalogue."""

    ITEMS: ClassVar[dict[str, str]]
    AUTO_FOCUS = "#items"
    CSS_PATH = STYLES / "printing.tcss"
    RIGHTS: ClassVar[Rights] = {"settings": Right.SETTINGS}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+r", "preview", N_("Preview")),
        Binding("ctrl+s", "save", N_("Save")),
        Binding("ctrl+l", "send", N_("Print")),
        Binding("ctrl+t", "settings", N_("Settings")),
    ]

    def __init__(self, numbers: Sequence[int] | None = None) -> None:
        super().__init__()
        self.numbers = numbers
        self._pause: Timer | None = None

    def further_boxes(self) -> list[Box]:
        raise NotImplementedError

    def choices_of(self, item: str) -> Sequence[str]:
        """The names of the boxes to show."""
        raise NotImplementedError

    def maker(self) -> Callable[[], Listing]:
        """What makes the listing as it is chosen now. Like the sampler's, it is called in a thread."""
        raise NotImplementedError

    def sampler(self, width: int) -> Callable[[], Sample]:
        raise NotImplementedError

    @property
    def item(self) -> str:
        return list(self.ITEMS)[self._items.cursor]

    @property
    def listing_title(self) -> str:
        return _(self.ITEMS[self.item])

    def compose_body(self) -> ComposeResult:
        everything = _("the whole catalogue") if self.numbers is None else _("all the chosen records")
        self.boxes = Boxes(Box("query", _("Search"), placeholder=everything), *self.further_boxes())
        self._form = Form(self.boxes, partial(self._chosen, _TYPING_PAUSE), self.action_preview)
        self._items = InsetList("items", self._chosen, self.action_preview)
        self._about, self._pages = Static(id="sampled"), PagesView()
        with Horizontal(classes="printing"):
            yield self._items
            yield Vertical(self._form, self._about, self._pages, classes="item")

    def on_mount(self) -> None:
        self._items.fill([_(name)] for name in self.ITEMS.values())
        self._chosen()

    def _chosen(self, pause: float = _MOVING_PAUSE) -> None:
        self.boxes.show({"query", *self.choices_of(self.item)})
        self._form.redraw()
        self._sample_in(pause)

    def on_resize(self) -> None:
        self._sample_in(_MOVING_PAUSE)

    def _sample_in(self, seconds: float) -> None:
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(seconds, self._sample)

    def _sample(self) -> None:
        sampler = self.sampler(max(_NARROWEST, self._pages.size.width - 1))

        def sampled() -> Sample:
            try:
                return sampler()
            except AsientoError as error:
                # A search that is half typed is no reason for a pop-up.
                return Sample(str(error), [])

        self._about.update(plain(_("Working…")))
        self.background(sampled, self._show, group="sample")

    def _show(self, sample: Sample) -> None:
        self._about.update(plain(sample.about))
        self._about.set_class(not sample.pages, "refused")
        self._pages.show(sample.pages)

    def action_preview(self) -> None:
        self.preview(self.maker())

    def action_save(self) -> None:
        delivery.save(self, self.maker(), self.listing_title)

    def action_send(self) -> None:
        delivery.send(self, self.maker(), self.listing_title)

    def action_settings(self) -> None:
        self.ask(SettingsDialog(self.catalogue), lambda _kept: self._sample())
