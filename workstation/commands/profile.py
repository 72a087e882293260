from pathlib import Path

import typer

from workstation.commands.console import json_option, open_catalogue, options, say, say_json, tell
from workstation.errors import AsientoError
from workstation.formats.profile_files import export_profile, import_profile, read_files, with_files
from workstation.language import _
from workstation.profile.shipped import shipped_profile
from workstation.settings.profile import change_profile, load_profile

app = typer.Typer(help=_("The library's worksheets, field rules, lookups and help."), no_args_is_help=True)

_PATHS = typer.Argument(..., metavar="PATH...", help=_("A profile's folder, or some of its files."))
_REPLACE = typer.Option(False, "--replace", help=_("Drop every earlier change that these files lack."))


@app.command(help=_("Write the whole profile to a folder, as text files."))
def export(
    context: typer.Context,
    folder: Path,
    shipped: bool = typer.Option(False, "--shipped", help=_("The profile that comes with the program.")),
    overwrite: bool = typer.Option(False, "--overwrite", help=_("Replace files that are already there.")),
) -> None:
    # A library that has no catalogue yet starts from the shipped profile.
    own = not shipped and options(context).path.exists()
    profile = load_profile(open_catalogue(context)) if own else shipped_profile()
    count = export_profile(profile, folder, overwrite=overwrite)
    if own:
        tell(_("The profile was written to {path}: {count} files.").format(path=folder, count=count))
    else:
        tell(_("The shipped profile was written to {path}: {count} files.").format(path=folder, count=count))


@app.command("import", help=_("Take in a profile's files. If one is faulty, nothing changes."))
def import_(context: typer.Context, paths: list[Path] = _PATHS, replace: bool = _REPLACE) -> None:
    files = read_files(paths)
    import_profile(open_catalogue(context, create=True), files, replace=replace)
    tell(_("The profile was imported."))


@app.command(help=_("Say whether a profile's files would be taken in. Changes nothing."))
def check(context: typer.Context, paths: list[Path] = _PATHS, replace: bool = _REPLACE) -> None:
    profile = load_profile(open_catalogue(context)) if options(context).path.exists() else shipped_profile()
    with_files(profile, read_files(paths), replace=replace)
    tell(_("No fault was found in the profile."))


@app.command("list", help=_("List the worksheets that a new record can be keyed on."))
def list_worksheets(context: typer.Context, as_json: bool = json_option()) -> None:
    worksheets = load_profile(open_catalogue(context)).worksheets_of()
    if as_json:
        listed = [
            {"name": sheet.name, "title": str(sheet.title), "fields": [field.name for field in sheet.fields]}
            for sheet in worksheets
        ]
        say_json({"worksheets": listed})
        return
    for sheet in worksheets:
        say(f"{sheet.name:18} {sheet.title}")


@app.command(help=_("Go back to the profile that comes with the program."))
def reset(
    context: typer.Context, yes: bool = typer.Option(False, "--yes", help=_("Really drop every change."))
) -> None:
    if not yes:
        raise AsientoError(_("This drops every change to the profile. Export it first, then add --yes."))
    change_profile(open_catalogue(context), lambda _profile: {})
    tell(_("The profile is the shipped one again."))
