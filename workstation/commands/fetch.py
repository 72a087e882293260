"""`asiento fetch`: the records of a list of ISBNs, from other libraries."""

from pathlib import Path

import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Copy the records of a list of ISBNs from other libraries' servers."))
def fetch(
    context: typer.Context,
    wanted: list[str] = typer.Argument(
        ..., metavar="ISBN|FILE...", help=_("ISBNs, or files that list them.")
    ),
    server: list[str] = typer.Option(
        [],
        "--server",
        metavar="S",
        help=_("A server's name or address. Repeatable. By default, those chosen."),
    ),
    branch: str = typer.Option("", "--branch", metavar="B", help=_("The branch of each record's copy.")),
    no_copies: bool = typer.Option(False, "--no-copies", help=_("Give the records no copy.")),
    dry_run: bool = typer.Option(False, "--dry-run", help=_("Report what would happen and change nothing.")),
    as_json: bool = json_option(),
) -> None:
    from workstation.intake.files import counts
    from workstation.remote import servers
    from workstation.remote.isbn_lists import OUTCOMES, copy_list, read_isbns

    isbns = []
    for given in wanted:
        typed = given[:1].isdigit() and "." not in given.partition("(")[0] and not Path(given).exists()
        isbns += [given] if typed else read_isbns(Path(given))
    catalogue = open_catalogue(context, create=True)
    asked = [servers.named(catalogue, name) for name in server]
    with progress_bar(_("Asking")) as progress:
        report = copy_list(
            catalogue, isbns, asked, branch=None if no_copies else branch, dry_run=dry_run, progress=progress
        )
    if as_json:
        lines = [{"isbn": line.isbn, "outcome": line.outcome, "detail": line.detail} for line in report.lines]
        say_json({**counts(report.tally), "change": report.tally.change, "isbns": lines})
    else:
        for line in report.lines:
            say("  ".join(filter(None, (line.isbn, _(OUTCOMES[line.outcome]), line.detail))))
        say(str(report))
    if dry_run:
        tell(_("This was a dry run. Nothing was changed."))
    raise typer.Exit(0 if report.whole else 1)
