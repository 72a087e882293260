"""Saving and printing a listing from any screen."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from screens.app import Asiento
from screens.dialogs import AskPath, Confirm, Inform, Working
from workstation.language import _
from workstation.listings.model import Listing
from workstation.listings.output import print_listing, write_listing
from workstation.progress import Progress
from workstation.record.text import words


def save(
    app: Asiento,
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
            warnings = write_listing(make_listing(), path, catalogue=app.catalogue, progress=progress)
        return [_("Written to {path}.").format(path=path), *warnings]

    def write(path: Path | None) -> None:
        if path is not None:
            _run(app, _("Writing {name}…").format(name=path.name), partial(job, path))

    endings = " ".join([".pdf", ".html", ".txt", *further])
    question = _("Save as which file? Its ending chooses the format: {endings}").format(endings=endings)
    app.push_screen(AskPath(question, f"{'-'.join(words(title)[:6]) or 'asiento'}.pdf"), write)


def send(app: Asiento, make_listing: Callable[[], Listing], title: str) -> None:
    def job(progress: Progress) -> list[str]:
        return print_listing(make_listing(), catalogue=app.catalogue, progress=progress)

    app.push_screen(
        Confirm(_("Send all of “{title}” to the printer?").format(title=title)),
        lambda sure: _run(app, _("Printing…"), job) if sure else None,
    )


def _run(app: Asiento, label: str, job: Callable[[Progress], list[str]]) -> None:
    """Do a job that answers with what was done and any warnings, which stay until they are read."""

    def report(messages: list[str] | None) -> None:
        if messages and len(messages) > 1:
            app.push_screen(Inform("\n\n".join(messages)))
        elif messages:
            app.notify(messages[0])

    app.push_screen(Working(label, job), report)
