"""`asiento browse`: an index from any point, or the subjects of a class area."""

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json
from workstation.errors import AsientoError
from workstation.language import _, format_count
from workstation.search import areas, browsing
from workstation.store.catalogue import Catalogue

app = typer.Typer()

_ALL = 2**31


@app.command(help=_("Read an index from any point, or list the subjects of a class area."))
def browse(
    context: typer.Context,
    index: str = typer.Argument(metavar="author|title|descriptor|series|shelf|area", help=_("The index.")),
    start: list[str] | None = typer.Argument(
        None, metavar="[START]", help=_("Where to begin; for area, its name or one of its prefixes.")
    ),
    limit: int = typer.Option(20, "--limit", metavar="N", min=0, help=_("How many to print; 0 prints all.")),
    prefixes: str | None = typer.Option(
        None,
        "--prefixes",
        metavar="P,P",
        help=_("Set the area's class-number prefixes; '' removes the area."),
    ),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, signed=False)
    text, limit = " ".join(start or ()), min(limit or _ALL, _ALL)
    if index != "area":
        if prefixes is not None:
            raise AsientoError(_("--prefixes goes with 'browse area NAME'."))
        _print_entries(
            browsing.entries(catalogue, index, browsing.start_of(catalogue, index, text), limit), as_json
        )
        return
    if prefixes is not None:
        areas.set_area(catalogue, text, prefixes)
    if text and prefixes is None:
        _print_subjects(areas.subjects(catalogue, areas.area_named(catalogue, text))[:limit], as_json)
    else:
        _print_areas(catalogue, as_json)


def _print_entries(entries: list[browsing.Entry], as_json: bool) -> None:
    if as_json:
        rows = [{"text": e.text, "records": e.uses, "see": e.see, "see_also": e.see_also} for e in entries]
        say_json({"entries": rows})
        return
    for entry in entries:
        say(f"{format_count(entry.uses) if entry.uses else '':>7}  {entry.text}  {entry.detail}".rstrip())
        for line, _target in browsing.reference_lines(entry):
            say(f"{'':11}{line}")


def _print_subjects(subjects: list[areas.AreaSubject], as_json: bool) -> None:
    if as_json:
        rows = [{"text": s.text, "records": s.in_area, "total": s.in_all, "areas": s.areas} for s in subjects]
        say_json({"entries": rows})
        return
    for subject in subjects:
        say(f"{format_count(subject.in_area):>7}  {subject.text}")


def _print_areas(catalogue: Catalogue, as_json: bool) -> None:
    counted = [(area, areas.size(catalogue, area)) for area in areas.areas(catalogue)]
    if as_json:
        say_json({"areas": [{"name": a.name, "prefixes": a.prefixes, "records": n} for a, n in counted]})
        return
    for area, total in counted:
        say(f"{format_count(total):>7}  {area.name} ({', '.join(area.prefixes)})")
