"""Saving and printing a listing from any screen."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from screens.dialogs import AskPath
from screens.page import Page
from workstation.language import _
from workstation.listings.model import Listing
from workstation.listings.output import print_listing, write_listing
from workstation.progress import Progress
from workstation.record.text import words


def save(
    page: Page[Any],
    make_listing: Callable[[], Listing],
    title: str,
    writers: Mapping[str, Callable[[Path], None]] | None = None,
) -> None:
    """`writers` are for further file endings."""
    further = writers or {}

    def job(path: Path, progress: Progress) -> list[str]:
        warnings: list[str] = []
        if writer := further.get(path.suffix.lower()):
            writer(path)
        else:
            warnings = write_listing(make_listing(), path, catalogue=page.catalogue, progress=progress)
        return [_("Written to {path}.").format(path=path), *warnings]

    def write(path: Path) -> None:
        page.with_progress(
            _("Writing {name}…").format(name=path.name), partial(job, path), partial(_report, page)
        )

    endings = " ".join([".pdf", ".html", ".txt", *further])
    question = _("Save as which file? Its ending chooses the format: {endings}").format(endings=endings)
    page.ask(AskPath(question, f"{'-'.join(words(title)[:6]) or 'asiento'}.pdf"), write)


def send(page: Page[Any], make_listing: Callable[[], Listing], title: str) -> None:
    def job(progress: Progress) -> list[str]:
        return print_listing(make_listing(), catalogue=page.catalogue, progress=progress)

    page.confirm(
        _("Send all of “{title}” to the printer?").format(title=title),
        lambda: page.with_progress(_("Printing…"), job, partial(_report, page)),
    )


def _report(page: Page[Any], messages: list[str]) -> None:
    """What was done, and any warnings, which stay until they are read."""
    if len(messages) > 1:
        page.inform("\n\n".join(messages))
    elif messages:
        page.notify(messages[0])
