"""The first pages of a listing, for a screen."""

from itertools import islice
from typing import NamedTuple

from workstation.listings.model import Listing
from workstation.listings.output import running
from workstation.listings.settings import settings_for
from workstation.listings.writers.text import WIDTH, StyledLine, styled_pages
from workstation.progress import Progress, unwatched
from workstation.store.catalogue import Catalogue


class Preview(NamedTuple):
    title: str
    pages: list[list[StyledLine]]
    whole: bool
    notices: list[str]


def preview(
    listing: Listing,
    catalogue: Catalogue,
    most_pages: int,
    *,
    paper: str | None = None,
    width: int = WIDTH,
    progress: Progress = unwatched,
) -> Preview:
    settings = settings_for(catalogue, paper)
    with running(listing, catalogue, settings, progress) as (ready, notices):
        pages = list(islice(styled_pages(ready, settings.paper, width), most_pages + 1))
    return Preview(listing.title, pages[:most_pages], len(pages) <= most_pages, notices)
