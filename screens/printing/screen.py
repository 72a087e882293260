"""Choosing what to print, from which records, with a sample that follows every choice."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.timer import Timer
from textual.widgets import Checkbox, Input, OptionList, Select, Static

from screens.page import STYLES, Page
from screens.printing import delivery
from screens.printing.choice import Choice, select
from screens.printing.pages import PagesView
from screens.printing.preview import PreviewScreen
from screens.printing.settings import SettingsDialog
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.bulletin import ORDERS
from workstation.listings.labels import USUAL_SHEETS
from workstation.listings.model import Listing
from workstation.listings.preview import preview
from workstation.listings.products import CHOICES, PRODUCTS, Request, make
from workstation.listings.selection import selection
from workstation.listings.settings import settings_for
from workstation.listings.stock import label_sheets
from workstation.listings.text import WIDTH, StyledLine
from workstation.search.selection import ORDERS as ORDER_NAMES

SAMPLE_RECORDS = 60

_SAMPLE_PAGES = 3
_TYPING_PAUSE = 0.25
_OTHER_SHEET = "other"


class PrintScreen(Page[None]):
    """`numbers` are the marked or found records to print from; None is the whole catalogue."""

    HEADING = N_("Print")
    MANUAL = "printing"
    CSS_PATH = STYLES / "printing.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+r", "preview", N_("Preview")),
        Binding("ctrl+s", "save", N_("Save")),
        Binding("ctrl+l", "send", N_("Print")),
        Binding("ctrl+t", "settings", N_("Settings")),
    ]

    def __init__(self, numbers: Sequence[int] | None = None) -> None:
        super().__init__()
        self._numbers = numbers
        self._pause: Timer | None = None

    def compose_body(self) -> ComposeResult:
        orders = [(_(ORDER_NAMES[order]), order) for order in ORDERS]
        sheets = [
            (
                f"{name.upper()}  {stock.columns}×{stock.rows}, {stock.size[0]:.0f}×{stock.size[1]:.0f} mm",
                name,
            )
            for name, stock in label_sheets().items()
        ]
        sheet = select([*sheets, (_("Another grid"), _OTHER_SHEET)])
        everything = _("the whole catalogue") if self._numbers is None else _("all the chosen records")
        with Horizontal(classes="printing"):
            yield OptionList(
                *(plain(_(name)) for name in PRODUCTS.values()), compact=True, classes="products"
            )
            with Vertical(classes="product"):
                yield Choice("query", _("Search"), Input(placeholder=everything))
                yield Choice("since", _("Added since"), Input(placeholder=_("year-month-day")))
                yield Choice("title", _("Title"), Input())
                yield Choice("order", _("Sort by"), select(orders))
                yield Choice("abstracts", _("Abstracts"), Checkbox())
                yield Choice("main_only", _("Main card only"), Checkbox())
                yield Choice("single", _("One to a page"), Checkbox())
                yield Choice("sheet", _("Sheet"), sheet)
                yield Choice("grid", _("Grid, in mm"), Input("3x8:70x37+0x0"))
                yield Choice("start", _("First label"), Input(placeholder="1", restrict=r"[0-9]{0,4}"))
                yield Choice("branch", _("Branch"), Input(placeholder=_("every branch")))
                yield Static(id="sampled")
                yield PagesView()

    def on_mount(self) -> None:
        self.query_one("#sheet", Select).value = USUAL_SHEETS[settings_for(self.catalogue).paper]
        self.query_one(".products").focus()
        self._chosen()

    @property
    def _product(self) -> str:
        return list(PRODUCTS)[self.query_one(".products", OptionList).highlighted or 0]

    def _values(self) -> dict[str, Any]:
        return {choice.choice: choice.value for choice in self.query(Choice)}

    def _maker(self, sample: bool = False) -> Callable[[], Listing]:
        """What makes the listing as it is chosen now; any thread may call it."""
        catalogue, product, values = self.catalogue, self._product, self._values()
        values["start"] = int(values["start"] or 1)
        values["sheet"] = values["grid"] if values["sheet"] == _OTHER_SHEET else values["sheet"]
        request = Request(product, **{name: values[name] for name in CHOICES[product]})

        def make_listing() -> Listing:
            chosen = selection(catalogue, values["query"], marked=self._numbers, since=values["since"])
            paper = settings_for(catalogue).paper
            return make(request, chosen.first(SAMPLE_RECORDS) if sample else chosen, paper)

        return make_listing

    @on(OptionList.OptionHighlighted, ".products")
    @on(Select.Changed)
    @on(Checkbox.Changed)
    def _chosen(self) -> None:
        shown = {"query", "since", *CHOICES[self._product]}
        if "sheet" in shown and self._values()["sheet"] == _OTHER_SHEET:
            shown.add("grid")
        for choice in self.query(Choice):
            choice.display = choice.choice in shown
        self._sample_in(0.03)

    def on_input_changed(self) -> None:
        self._sample_in(_TYPING_PAUSE)

    def on_resize(self) -> None:
        self._sample_in(_TYPING_PAUSE)

    def _sample_in(self, seconds: float) -> None:
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(seconds, self._sample)

    def _sample(self) -> None:
        width = max(40, min(WIDTH, self.query_one(PagesView).size.width - 1))
        work = partial(preview, catalogue=self.catalogue, most_pages=_SAMPLE_PAGES, width=width)
        make_listing = self._maker(sample=True)

        def sampled() -> tuple[str, list[list[StyledLine]]]:
            # A search that is half typed is no reason for a pop-up.
            try:
                ready = work(make_listing())
            except AsientoError as error:
                return str(error), []
            about = _("Sample: up to {count} records. Enter shows all.").format(count=SAMPLE_RECORDS)
            return "\n".join([about, *ready.notices]), ready.pages

        self.background(sampled, self._show, group="sample")

    def _show(self, sample: tuple[str, list[list[StyledLine]]]) -> None:
        about, pages = sample
        line = self.query_one("#sampled", Static)
        line.update(plain(about))
        line.set_class(not pages, "refused")
        self.query_one(PagesView).show(pages)

    @on(OptionList.OptionSelected, ".products")
    @on(Input.Submitted)
    def action_preview(self) -> None:
        self.app.push_screen(PreviewScreen(self._maker()))

    def action_save(self) -> None:
        delivery.save(self.asiento, self._maker(), _(PRODUCTS[self._product]))

    def action_send(self) -> None:
        delivery.send(self.asiento, self._maker(), _(PRODUCTS[self._product]))

    def action_settings(self) -> None:
        self.app.push_screen(SettingsDialog(self.catalogue), lambda _kept: self._sample())
