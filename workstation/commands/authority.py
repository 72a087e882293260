"""`asiento authority`: loading, writing, checking and correcting. Work on one heading is in `headings`."""

import sys
from pathlib import Path

import typer

from workstation.commands import headings
from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.commands.headings import KIND, THESAURUS, kind_named, thesaurus_named
from workstation.commands.previews import APPLY, tell_how_to_undo
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.authority import KINDS, thesaurus_name

app = typer.Typer(help=_("The authority file: one form for every name and descriptor."))
app.add_typer(headings.app)

LANGUAGE = typer.Option("", "--labels", metavar="CODE", help=_("For SKOS: the language of the headings."))


@app.command("import", help=_("Load MARC authority records, a list from a spreadsheet, or SKOS."))
def import_(
    context: typer.Context,
    file: Path = typer.Argument(..., metavar="FILE"),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    encoding: str | None = typer.Option(
        None, "--encoding", metavar="E", help=_("Such as utf-8, marc-8, cp1252 or cp850.")
    ),
    header_row: int | None = typer.Option(
        None, "--header-row", metavar="N", min=0, help=_("The row with the headings; 0 if there is none.")
    ),
    labels: str = LANGUAGE,
    as_json: bool = json_option(),
) -> None:
    from workstation.intake.authority_files import import_authorities

    kind, named = kind_named(kind), thesaurus_named(thesaurus) or ""
    with progress_bar(file.name) as progress:
        loaded = import_authorities(
            open_catalogue(context, create=True), file, kind=kind, thesaurus=named, encoding=encoding,
            header_row=header_row, label_language=labels, progress=progress,
        )  # fmt: skip
    for message in (*loaded.assumptions, *loaded.remarks):
        tell(f"{file.name}: {message}")
    if as_json:
        say_json({**loaded.counts(), "change": loaded.change})
    else:
        say(str(loaded))
    raise typer.Exit(1 if loaded.refused else 0)


@app.command(help=_("Write the authority file as MARC or SKOS."))
def export(
    context: typer.Context,
    output: Path | None = typer.Option(
        None, "--output", "-o", metavar="FILE", help=_("The file to write; standard output by default.")
    ),
    format: str | None = typer.Option(None, "--format", metavar="F", help="marc marcxml marcjson mrk skos"),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    labels: str = LANGUAGE,
    base: str = typer.Option(
        "", "--base", metavar="URI", help=_("For SKOS: how each concept's address begins.")
    ),
) -> None:
    from workstation.intake.authority_files import export_authorities

    if output is None and sys.stdout.isatty():
        raise AsientoError(_("Name the file to write with -o FILE."))
    with progress_bar(_("Exporting")) as progress:
        written = export_authorities(
            open_catalogue(context), output, format, kind=kind_named(kind),
            thesaurus=thesaurus_named(thesaurus), label_language=labels, base=base, progress=progress,
        )  # fmt: skip
    for line in written.report():
        tell(line)
    raise typer.Exit(0 if written.whole else 1)


@app.command(help=_("Find misspelt headings in the records. It changes them only with --apply."))
def correct(
    context: typer.Context,
    spared: list[str] = typer.Option(
        [], "--except", metavar="HEADING", help=_("Leave this heading as it is spelt.")
    ),
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    from workstation.authority.corrector import examine
    from workstation.intake.headings import apply_corrections

    catalogue = open_catalogue(context)
    with progress_bar(_("Correcting headings")) as progress:
        report = examine(catalogue, progress)
        report.spare(spared)
        done = (
            apply_corrections(catalogue, report.corrected, progress) if apply and report.corrected else None
        )
    corrected = list(dict.fromkeys((entry.heading.text, entry.verdict.text) for entry in report.corrected))
    doubtful = {entry.heading.text: entry.verdict.candidates for entry in report.doubtful}
    variants = [[entry.text for entry in group] for group in report.variants]
    if as_json:
        say_json(
            {
                "validated": report.validated,
                "corrected": [{"from": old, "to": new} for old, new in corrected],
                "doubtful": list(doubtful),
                "candidates": {text: list(meant) for text, meant in doubtful.items() if meant},
                "variants": variants,
                "unchecked": report.unchecked.total(),
                "records": done.records if done else 0,
                "change": done.change if done else None,
            }
        )
    else:
        for entry in (*report.corrected, *report.doubtful):
            meant = " | ".join(entry.verdict.candidates)
            state = _("corrected") if entry.verdict.state == "corrected" else _("doubtful")
            say(f"{state}: {entry}" + (f"  ({meant})" if meant else ""))
        for group in variants:
            say(f"{_('variants')}: {' | '.join(group)}")
        say(str(report))
    for note in report.notes():
        tell(note)
    if done:
        tell(str(done))
        tell_how_to_undo(done.change)
    elif corrected:
        tell(_("Nothing was changed. Add --apply to do it."))


@app.command(help=_("Check uniqueness, reciprocity, blind references, missing parents and cycles."))
def check(
    context: typer.Context,
    mend: bool = typer.Option(False, "--mend", help=_("Add the missing half of each see-also link.")),
    as_json: bool = json_option(),
) -> None:
    from workstation.authority.consistency import faults
    from workstation.intake.headings import answer_links

    catalogue = open_catalogue(context)
    with progress_bar(_("Checking")) as progress:
        found = faults(catalogue, progress)
        if mend and answer_links(catalogue, found):
            found = faults(catalogue, progress)
    if as_json:
        say_json(
            {"faults": [{"heading": f.heading, "code": f.code, "message": str(f.message)} for f in found]}
        )
    else:
        for fault in found:
            say(f"{fault.heading}: {fault.message}")
        tell(_("Faults in the authority file: {count}.").format(count=len(found)))
    raise typer.Exit(1 if found else 0)


@app.command("policy", help=_("Show which files are strict, or make one strict or permissive."))
def policy_(
    context: typer.Context,
    choice: str = typer.Argument("", metavar="[strict|permissive]"),
    kind: str = KIND,
    as_json: bool = json_option(),
) -> None:
    from workstation.authority import policy

    if choice not in ("", "strict", "permissive"):
        raise AsientoError(
            _("“{value}” is not one of: {names}.").format(value=choice, names="strict, permissive")
        )
    kinds = [kind_named(kind)] if kind else list(KINDS)
    catalogue = open_catalogue(context, create=bool(choice))
    if choice:
        policy.set_strict(catalogue, kinds, choice == "strict")
    strict, sizes = policy.strict_files(catalogue), policy.sizes(catalogue)
    if as_json:
        say_json({each: "strict" if each in strict else "permissive" for each in kinds})
        return
    for each in kinds:
        held = ", ".join(
            f"{size} {thesaurus_name(named)}" for (of, named), size in sizes.items() if of == each
        )
        say(f"{each:12} {_('strict') if each in strict else _('permissive'):11} {held}".rstrip())


@app.command("print", help=_("Print the thesaurus, its index or hierarchy, the records, or the changes."))
def print_(
    context: typer.Context,
    style: str = typer.Argument("thesaurus", metavar="[thesaurus|index|tree|coded|changes]"),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    first_day: str = typer.Option("", "--from", metavar="DATE", help=_("For changes: the first day.")),
    last_day: str = typer.Option("", "--to", metavar="DATE", help=_("For changes: the last day.")),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.products.thesaurus import Scope, authority_listing

    catalogue = open_catalogue(context)
    scope = Scope(kind_named(kind), thesaurus_named(thesaurus), first_day, last_day)
    deliver(catalogue, authority_listing(catalogue, style, scope), output, paper, printer)
