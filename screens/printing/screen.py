"""Choosing what to print, and from which records."""

from collections.abc import Callable, Sequence

from screens.form.boxes import one_of, tick
from screens.form.editor import Box
from screens.printing.chooser import Chooser, Sample
from workstation.language import N_, _
from workstation.listings.layout.stock import label_sheets
from workstation.listings.model import Listing
from workstation.listings.preview import preview
from workstation.listings.products.bulletin import ORDERS
from workstation.listings.products.known import CHOICES, PRODUCTS, Request, make
from workstation.listings.products.labels import LABELS, USUAL_SHEETS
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
    copies = ""

    def further_boxes(self) -> list[Box]:
        sheets = [
            (
                name,
                f"{name.upper()}  {stock.columns}×{stock.rows}, {stock.size[0]:.0f}×{stock.size[1]:.0f} mm",
            )
            for name, stock in label_sheets().items()
        ]
        usual = USUAL_SHEETS[settings_for(self.catalogue).paper]
        return [
            Box("since", _("Added since"), placeholder=_("year-month-day")),
            Box("title", _("Title")),
            one_of("order", _("Sort by"), ((order, _(ORDER_NAMES[order])) for order in ORDERS)),
            tick("abstracts", _("Abstracts")),
            tick("main_only", _("Main card only")),
            tick("single", _("One to a page")),
            one_of("sheet", _("Sheet"), [*sheets, (_OTHER_SHEET, _("Another grid"))], usual),
            Box("grid", _("Grid, in mm"), "3x8:70x33+0x0"),
            Box("start", _("First label"), placeholder="1", digits=4),
            Box("branch", _("Branch"), placeholder=_("every branch")),
            Box("copies", _("Copies"), self.copies, _("numbers or barcodes, with commas")),
            Box("received", _("Received since"), placeholder=_("year-month-day")),
        ]

    def choices_of(self, item: str) -> Sequence[str]:
        own_grid = "sheet" in CHOICES[item] and self.boxes["sheet"] == _OTHER_SHEET
        return ["since", *CHOICES[item], *(["grid"] if own_grid else [])]

    def maker(self, most_records: int | None = None) -> Callable[[], Listing]:
        catalogue, values = self.catalogue, self.boxes.values
        values["start"] = int(values["start"] or 1)
        values["sheet"] = values["grid"] if values["sheet"] == _OTHER_SHEET else values["sheet"]
        values["copies"] = [code for code in values["copies"].split(",") if code.strip()]
        request = Request(self.item, **{name: values[name] for name in CHOICES[self.item]})
        most_records = None if request.copies or request.received else most_records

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


class LabelsScreen(PrintScreen):
    ITEMS = LABELS

    def __init__(self, copies: Sequence[str] = ()) -> None:
        super().__init__()
        self.copies = ", ".join(copies)
