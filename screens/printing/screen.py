"""Choosing what to print, and from which records."""

from collections.abc import Callable, Sequence

from textual.app import ComposeResult
from textual.widgets import Input

from screens.printing.choice import Choice, YesNo, select
from screens.printing.chooser import Chooser, Sample
from workstation.language import N_, _
from workstation.listings.layout.stock import label_sheets
from workstation.listings.model import Listing
from workstation.listings.preview import preview
from workstation.listings.products.bulletin import ORDERS
from workstation.listings.products.known import CHOICES, PRODUCTS, Request, make
from workstation.listings.products.labels import USUAL_SHEETS
from workstation.listings.selection import selection
from workstation.listings.settings import settings_for
from workstation.search.selection import ORDERS as ORDER_NAMES

_SAMPLE_RECORDS = 60
_SAMPLE_PAGES = 3
_OTHER_SHEET = "other"


class PrintScreen(Chooser):
    HEADING = N_("Print")
    MANUAL = "printing"
    ITEMS = PRODUCTS

    def compose_choices(self) -> ComposeResult:
        sheets = [
            (
                f"{name.upper()}  {stock.columns}×{stock.rows}, {stock.size[0]:.0f}×{stock.size[1]:.0f} mm",
                name,
            )
            for name, stock in label_sheets().items()
        ]
        usual = USUAL_SHEETS[settings_for(self.catalogue).paper]
        yield Choice("since", _("Added since"), Input(placeholder=_("year-month-day")))
        yield Choice("title", _("Title"), Input())
        yield Choice("order", _("Sort by"), select((_(ORDER_NAMES[order]), order) for order in ORDERS))
        yield Choice("abstracts", _("Abstracts"), YesNo())
        yield Choice("main_only", _("Main card only"), YesNo())
        yield Choice("single", _("One to a page"), YesNo())
        yield Choice("sheet", _("Sheet"), select([*sheets, (_("Another grid"), _OTHER_SHEET)], usual))
        yield Choice("grid", _("Grid, in mm"), Input("3x8:70x33+0x0"))
        yield Choice("start", _("First label"), Input(placeholder="1", restrict=r"[0-9]{0,4}"))
        yield Choice("branch", _("Branch"), Input(placeholder=_("every branch")))

    def choices_of(self, item: str) -> Sequence[str]:
        own_grid = "sheet" in CHOICES[item] and self.values()["sheet"] == _OTHER_SHEET
        return ["since", *CHOICES[item], *(["grid"] if own_grid else [])]

    def maker(self, most_records: int | None = None) -> Callable[[], Listing]:
        catalogue, values = self.catalogue, self.values()
        values["start"] = int(values["start"] or 1)
        values["sheet"] = values["grid"] if values["sheet"] == _OTHER_SHEET else values["sheet"]
        request = Request(self.item, **{name: values[name] for name in CHOICES[self.item]})

        def make_listing() -> Listing:
            chosen = selection(catalogue, values["query"], marked=self.numbers, since=values["since"])
            paper = settings_for(catalogue).paper
            return make(request, chosen.first(most_records) if most_records else chosen, paper)

        return make_listing

    def sampler(self, width: int) -> Callable[[], Sample]:
        catalogue, make_listing = self.catalogue, self.maker(_SAMPLE_RECORDS)

        def sample() -> Sample:
            ready = preview(make_listing(), catalogue, _SAMPLE_PAGES, width=width)
            about = _("Sample: up to {count} records. Enter shows all.").format(count=_SAMPLE_RECORDS)
            return Sample("\n".join([about, *ready.notices]), ready.pages)

        return sample
