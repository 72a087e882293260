"""Everything that is printed from a selection of records, and the choices that each takes."""

from collections.abc import Sequence
from dataclasses import dataclass

from workstation.language import N_
from workstation.listings.model import Listing
from workstation.listings.products.bulletin import bulletin
from workstation.listings.products.cards import cards
from workstation.listings.products.indexes import INDEXES, index
from workstation.listings.products.labels import LABELS, labels
from workstation.listings.selection import Selection

PRODUCTS = {**INDEXES, "bulletin": N_("Bulletin"), "cards": N_("Catalogue cards"), **LABELS}

CHOICES = {
    **dict.fromkeys(INDEXES, ("abstracts",)),
    "kwic": (),
    "bulletin": ("title", "order", "abstracts"),
    "cards": ("main_only", "single"),
    **dict.fromkeys(LABELS, ("sheet", "start", "branch", "copies", "received")),
}
"""The fields of a request that matter to each product."""


@dataclass(frozen=True, slots=True)
class Request:
    product: str
    abstracts: bool = False
    title: str = ""
    order: str = "shelf"
    main_only: bool = False
    single: bool = False
    sheet: str = ""
    start: int = 1
    branch: str = ""
    copies: Sequence[str] = ()
    received: str = ""


def make(request: Request, selection: Selection, paper: str) -> Listing:
    if request.product == "bulletin":
        return bulletin(selection, request.title, order=request.order, abstracts=request.abstracts)
    if request.product == "cards":
        return cards(selection, paper, main_only=request.main_only, single=request.single)
    if request.product in LABELS:
        return labels(request.product, selection, paper, **{n: getattr(request, n) for n in CHOICES["spine"]})
    return index(request.product, selection, abstracts=request.abstracts)
