"""`asiento change`: the five global changes."""

from collections.abc import Sequence

import typer

from workstation.authority.global_change import GlobalChange
from workstation.commands.console import amended, found_by, json_option, open_catalogue, progress_bar
from workstation.commands.previews import APPLY, SPELLINGS, show_outcome
from workstation.language import _

app = typer.Typer(help=_("Change a field in many records. It shows a preview until --apply is given."))

FIELD = typer.Argument(
    ..., metavar="FIELD", help=_("A tag such as 650, 6XX or 264$b, or descriptor, author, title, note...")
)
OLD = typer.Argument(..., metavar="OLD", help=_("The whole occurrence; * stands for anything."))
NEW = typer.Argument(..., metavar="NEW", help=_("Plain text, or subfields: '#4 $a Agua $x Análisis'."))
QUERY = typer.Argument("", metavar="[QUERY]", help=_("A search. Without one, the whole catalogue."))


@app.command(help=_("Add an occurrence to the records that lack it."))
def add(
    context: typer.Context,
    field: str = FIELD,
    new: str = NEW,
    query: str = QUERY,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    _run(context, GlobalChange("add", field, new=new), query, apply, as_json, spellings)


@app.command(help=_("Delete repeated occurrences, keeping the first."))
def dedupe(
    context: typer.Context,
    field: str = FIELD,
    query: str = QUERY,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    _run(context, GlobalChange("dedupe", field), query, apply, as_json, spellings)


@app.command(help=_("Delete the occurrences that match."))
def delete(
    context: typer.Context,
    field: str = FIELD,
    old: str = OLD,
    query: str = QUERY,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    _run(context, GlobalChange("delete", field, old), query, apply, as_json, spellings)


@app.command(help=_("Replace the occurrences that match."))
def replace(
    context: typer.Context,
    field: str = FIELD,
    old: str = OLD,
    new: str = NEW,
    query: str = QUERY,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    _run(context, GlobalChange("replace", field, old, new), query, apply, as_json, spellings)


@app.command(help=_("Replace a piece of text, exactly as written, wherever it is in the field."))
def replace_text(
    context: typer.Context,
    field: str = FIELD,
    old: str = typer.Argument(..., metavar="OLD"),
    new: str = typer.Argument(..., metavar="NEW"),
    query: str = QUERY,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    _run(context, GlobalChange("replace-text", field, old, new), query, apply, as_json, spellings)


def _run(
    context: typer.Context,
    change: GlobalChange,
    query: str,
    apply: bool,
    as_json: bool,
    spellings: Sequence[str],
) -> None:
    from workstation.intake.global_changes import apply_change, preview_change

    catalogue = open_catalogue(context)
    numbers = found_by(catalogue, query)
    change = amended(change, search=query)
    with progress_bar(str(change.description)) as progress:
        preview = preview_change(catalogue, numbers, change, progress, spellings)
        done = (
            apply_change(catalogue, numbers, change, progress, spellings)
            if apply and preview.records
            else None
        )
    show_outcome(preview, done, as_json)
