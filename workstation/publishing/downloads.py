"""Published records as a file to take away: citations, MARC, or the printed bibliography."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from typing import NamedTuple

from workstation.errors import AsientoError
from workstation.formats.decoding.encodings import UTF8
from workstation.formats.known import FORMATS
from workstation.formats.output import Output
from workstation.language import _
from workstation.listings.output import running
from workstation.listings.products.bulletin import bulletin
from workstation.listings.selection import Selection
from workstation.listings.settings import settings_for
from workstation.listings.writers.pdf import write_pdf
from workstation.publishing.view import public_records
from workstation.record.marc import Record
from workstation.record.text import without_marks
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
from workstation.store.time_limit import TooSlowError, is_up

MOST_IN_A_FILE = 500


class Download(NamedTuple):
    name: str
    """The format's name here, which is also the one that unAPI's clients know."""
    title: str
    media_type: str


DOWNLOADS = {
    "ris": Download("ris", "RIS", "application/x-research-info-systems"),
    "bib": Download("bibtex", "BibTeX", "application/x-bibtex"),
    "mrc": Download("marc", "MARC 21", "application/marc"),
    "xml": Download("marcxml", "MARCXML", "application/marcxml+xml"),
}
"""By the ending of the file's name."""


def as_file(shown: Sequence[Stored], download: Download) -> bytes:
    stream, chosen = BytesIO(), FORMATS[download.name]
    output = Output(stream, UTF8)
    given = output.each(shown)
    if not download.name.startswith("marc"):
        given = (Record.unpack(without_marks(record.pack())) for record in given)
    chosen.code().write(given, output)
    if output.written.left_out:
        raise AsientoError(_("A record does not fit in this format. MARCXML takes any."))
    return stream.getvalue()


class _Published(Selection):
    def records(self) -> Iterator[Stored]:
        return iter(public_records(self.catalogue, self.numbers))


def _within_the_limit(_done: int, _total: int) -> None:
    """Typesetting asks the database nothing, so nothing else would stop it."""
    if is_up():
        raise TooSlowError


def bibliography(catalogue: Catalogue, numbers: Sequence[int], description: str, order: str) -> bytes:
    """The PDF that the staff would print."""
    listing = bulletin(_Published(catalogue, numbers, description, records.moment(catalogue)), order=order)
    settings, stream = settings_for(catalogue), BytesIO()
    with running(listing, catalogue, settings, _within_the_limit) as (ready, _notices):
        write_pdf(ready, stream, settings.paper, settings.fonts)
    return stream.getvalue()
