"""Saving and printing a listing from any screen."""

from collections.abc import Callable
from pathlib import Path

from screens.app import Asiento
from screens.dialogs import AskPath, Confirm, Inform, Working
from workstation.language import _
from workstation.listings.model import Listing
from workstation.listings.output import Progress, print_listing, write_listing
from workstation.record.text import words


def file_name(title: str, ending: str) -> str:
    return f"{'-'.join(words(title)[:6]) or 'asiento'}.{ending}"


def save(app: Asiento, make_listing: Callable[[], Listing], title: str) -> None:
    def write(path: Path | None) -> None:
        if path is not None:

            def job(progress: Progress) -> list[str]:
                warnings = write_listing(make_listing(), path, catalogue=app.catalogue, on_progress=progress)
                return [_("Written to {path}.").format(path=path), *warnings]

            run(app, _("Writing {name}…").format(name=path.name), job)

    question = _("Save as which file? End its name in .pdf, .html or .txt.")
    app.push_screen(AskPath(question, file_name(title, "pdf")), write)


def send(app: Asiento, make_listing: Callable[[], Listing], title: str) -> None:
    def job(progress: Progress) -> list[str]:
        return print_listing(make_listing(), catalogue=app.catalogue, on_progress=progress)

    app.push_screen(
        Confirm(_("Send all of “{title}” to the printer?").format(title=title)),
        lambda sure: run(app, _("Printing…"), job) if sure else None,
    )


def run(app: Asiento, label: str, job: Callable[[Progress], list[str]]) -> None:
    """Do a job that answers with what was done and any warnings, which stay until they are read."""

    def report(messages: list[str] | None) -> None:
        if messages and len(messages) > 1:
            app.push_screen(Inform("\n\n".join(messages)))
        elif messages:
            app.notify(messages[0])

    app.push_screen(Working(label, job), report)
