"""Sending a listing to a file, to standard output or to the printer."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from workstation.errors import AsientoError
from workstation.files import writing
from workstation.language import _
from workstation.listings.model import Block, Listing, Notice, Step
from workstation.listings.settings import settings_for
from workstation.listings.writers.text import text_pages
from workstation.progress import Progress, heeding, unwatched
from workstation.record.text import printable
from workstation.store.catalogue import Catalogue
from workstation.store.documents.print_settings import PrintSettings

_FORMATS = {".pdf": "pdf", ".html": "html", ".htm": "html"}
_LP_PATIENCE_SECONDS = 120


@contextmanager
def running(
    listing: Listing, catalogue: Catalogue | None, settings: PrintSettings, progress: Progress
) -> Iterator[tuple[Listing, list[str]]]:
    """The listing as writers take it, under the library's name, and the list that gathers its notices."""
    notices: list[str] = []

    def blocks() -> Iterator[Block]:
        for block in listing.blocks:
            if isinstance(block, Notice):
                notices.append(block.text)
            elif not isinstance(block, Step):
                yield block
            else:
                report(block.done, block.total)

    try:
        with heeding(progress) as report, catalogue.snapshot() if catalogue else nullcontext():
            yield replace(listing, blocks=blocks(), library=listing.library or settings.library), notices
    finally:
        # A run that stops early gives back its sorting space now, and in the thread that took it.
        if isinstance(listing.blocks, Generator):
            listing.blocks.close()


def as_text(listing: Listing) -> str:
    with running(listing, None, PrintSettings(), unwatched) as (ready, _notices):
        return "".join(text_pages(ready))


def write_listing(
    listing: Listing,
    path: Path | None,
    *,
    paper: str | None = None,
    catalogue: Catalogue | None = None,
    progress: Progress = unwatched,
) -> list[str]:
    """Write the file whole or not at all, in the format its ending names. Returns warnings.

    Without a path, text goes to standard output. An exception from `progress` cancels.
    """
    settings = settings_for(catalogue, paper)
    with running(listing, catalogue, settings, progress) as (ready, notices):
        if path is None:
            sys.stdout.writelines(text_pages(ready, settings.paper))
            return notices
        with writing(path) as stream:
            return _write(ready, stream, _FORMATS.get(path.suffix.lower(), "text"), settings) + notices


def print_listing(
    listing: Listing,
    *,
    paper: str | None = None,
    catalogue: Catalogue | None = None,
    progress: Progress = unwatched,
) -> list[str]:
    """Hand the finished PDF to the system's `lp`. Returns what it said, then any warnings."""
    lp = shutil.which("lp")
    if lp is None:
        raise AsientoError(_("This machine has no lp to print with. Save a PDF and print that."))
    settings = settings_for(catalogue, paper)
    printer = listing.printer or settings.printer
    command = [lp, "-t", printable(listing.title), *(["-d", printer] if printer else [])]
    if listing.stock or listing.roll:
        command += ["-o", "print-scaling=none"]
    try:
        with (
            running(listing, catalogue, settings, progress) as (ready, notices),
            tempfile.TemporaryFile() as spool,
        ):
            warnings = _write(ready, spool, "pdf", settings)
            spool.flush()
            spool.seek(0)
            done = subprocess.run(
                command, stdin=spool, capture_output=True, errors="replace", timeout=_LP_PATIENCE_SECONDS
            )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise AsientoError(_("Cannot print: {reason}").format(reason=error)) from error
    if done.returncode:
        reason = done.stderr.strip() or _("lp ended with status {status}.").format(status=done.returncode)
        raise AsientoError(_("Cannot print: {reason}").format(reason=reason))
    return [f"{_('Sent to the printer.')} {done.stdout.strip()}".strip(), *warnings, *notices]


def _write(listing: Listing, stream: BinaryIO, kind: str, settings: PrintSettings) -> list[str]:
    if kind == "pdf":
        from workstation.listings.writers.pdf import write_pdf

        return write_pdf(listing, stream, settings.paper, settings.fonts)
    if kind == "html":
        from workstation.listings.writers.html import write_html

        return write_html(listing, stream, settings.paper)
    stream.writelines(page.encode() for page in text_pages(listing, settings.paper))
    return []
