"""The commands of `asiento authority` that work on headings one at a time, or on the queue."""

from collections.abc import Callable
from itertools import islice, takewhile
from typing import TYPE_CHECKING

import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.commands.previews import APPLY, SPELLINGS, show_outcome, tell_how_to_undo
from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import Progress
from workstation.record.authority import KINDS, Authority, thesaurus_name
from workstation.store.catalogue import Catalogue

if TYPE_CHECKING:
    from workstation.authority.queue import Forgiving
    from workstation.intake.headings import Done

app = typer.Typer()

KIND = typer.Option("", "--kind", metavar="K", help=" ".join(KINDS))
THESAURUS = typer.Option(
    None, "--thesaurus", metavar="T", help=_("Such as lcsh or fast; own is the library's.")
)
HEADING = typer.Argument(..., metavar="HEADING")
HEADINGS = typer.Argument(None, metavar="[HEADING]...")
LIMIT = typer.Option(50, "--limit", metavar="N", min=0, help=_("The most to list; 0 for all."))
EVERYWHERE = typer.Option(
    False, "--all-thesauri", help=_("Also where records ascribe the same words to another thesaurus.")
)


def kind_named(kind: str) -> str:
    if kind and kind not in KINDS:
        raise AsientoError(_("“{value}” is not one of: {names}.").format(value=kind, names=", ".join(KINDS)))
    return kind


def thesaurus_named(thesaurus: str | None) -> str | None:
    from workstation.authority.worksheets import thesaurus_code

    return None if thesaurus is None else thesaurus_code(thesaurus)


def _named(
    catalogue: Catalogue, text: str, kind: str, thesaurus: str | None, forgiving: Forgiving = "accents"
) -> Authority:
    from workstation.authority.queue import named

    return named(catalogue, text, kind_named(kind), thesaurus_named(thesaurus), forgiving)


@app.command("list", help=_("List headings and rejected forms: all, or those with these words."))
def list_(
    context: typer.Context,
    words: str = typer.Argument("", metavar="[WORDS]"),
    kind: str = KIND,
    limit: int = LIMIT,
    as_json: bool = json_option(),
) -> None:
    from workstation.authority.display import browsed

    catalogue = open_catalogue(context)
    found = list(browsed(catalogue, words, kind_named(kind), limit or None))
    if as_json:
        keys = ("text", "kind", "thesaurus", "status")
        say_json(
            {"headings": [{**{k: getattr(e.form, k) for k in keys}, "use": e.use or None} for e in found]}
        )
    else:
        for entry in found:
            say(str(entry))


@app.command(help=_("Show a heading with its references."))
def show(
    context: typer.Context,
    heading: str = HEADING,
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    marc: bool = typer.Option(False, "--marc", help=_("Show the MARC record.")),
    as_json: bool = json_option(),
) -> None:
    from workstation.authority import display
    from workstation.authority.references import redirect

    catalogue = open_catalogue(context)
    if len(meant := redirect(catalogue, heading, "subject")) > 1:
        why = _("“{heading}” can mean: {choices}. Choose one.")
        raise AsientoError(why.format(heading=heading, choices="; ".join(meant)))
    if meant:
        tell(_("“{form}” is a rejected form of “{heading}”.").format(form=heading, heading=meant[0]))
    found = _named(catalogue, meant[0] if meant else heading, kind, thesaurus, "all")
    parts = display.parts(catalogue, found)
    if as_json:
        standing = {"kind": found.kind, "thesaurus": found.thesaurus, "status": found.status}
        say_json({"text": found.text, **standing, **{name: parts.get(name, []) for name in display.LABELS}})
    elif marc:
        say(str(found.record))
    else:
        say(f"{found.text}\n{display.standing(found)}")
        for name, texts in parts.items():
            for text in texts:
                say(f"  {_(display.LABELS[name][0])}  {text}")


@app.command(help=_("Add a heading, or add references to one that is on file."))
def add(
    context: typer.Context,
    heading: str = HEADING,
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    see: list[str] = typer.Option([], "--see-from", metavar="FORM", help=_("A rejected form.")),
    broader: list[str] = typer.Option([], "--broader", metavar="HEADING"),
    narrower: list[str] = typer.Option([], "--narrower", metavar="HEADING"),
    related: list[str] = typer.Option([], "--see-also", metavar="HEADING"),
    equivalent: list[str] = typer.Option([], "--equivalent", metavar="'en: FORM'"),
    subdivision: list[str] = typer.Option([], "--subdivision", metavar="TERM"),
    scope: list[str] = typer.Option([], "--note", metavar="TEXT", help=_("Scope note")),
    provisional: bool = typer.Option(False, "--provisional"),
    distinct: bool = typer.Option(False, "--distinct", help=_("It differs from another only in accents.")),
) -> None:
    from workstation.authority.worksheets import authority_of
    from workstation.intake.headings import add_heading

    values = {
        "heading": [heading], "thesaurus": [thesaurus or ""], "status": ["provisional"] * provisional,
        "see": see, "broader": broader, "narrower": narrower, "related": related, "equivalent": equivalent,
        "subdivision": subdivision, "scope": scope,
    }  # fmt: skip
    new = authority_of(kind_named(kind) or "topic", values)
    tell_how_to_undo(add_heading(open_catalogue(context, create=True), new, distinct=distinct).change)


def _move(
    catalogue: Catalogue,
    old: list[Authority],
    new: Authority | None,
    everywhere: bool,
    spellings: list[str],
    work: Callable[[Progress], Done] | None,
    as_json: bool,
) -> None:
    from workstation.intake.headings import preview_moves, used_elsewhere

    elsewhere = "" if everywhere else used_elsewhere(catalogue, old)
    with progress_bar(_("Changing records")) as progress:
        preview = preview_moves(
            catalogue, old, new, everywhere=everywhere, spellings=spellings, progress=progress
        )
        done = work(progress) if work else None
    show_outcome(preview, done, as_json)
    if not done and not preview.records:
        tell(_("Nothing was changed. Add --apply to do it."))
    if elsewhere and new:
        tell(f"{elsewhere} {_('--all-thesauri changes those too.')}")


@app.command(help=_("Rename a heading in the file and in every record that uses it."))
def rename(
    context: typer.Context,
    heading: str = HEADING,
    text: str = typer.Argument(..., metavar="NEW"),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    everywhere: bool = EVERYWHERE,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    from workstation.authority.worksheets import edited
    from workstation.intake.headings import rehearse_heading, save_heading

    catalogue = open_catalogue(context)
    old = _named(catalogue, heading, kind, thesaurus, "nothing")
    new = edited(catalogue, old, {"heading": [text], "status": ["established"]}).authority
    rehearse_heading(catalogue, new, old, distinct=True)

    def work(progress: Progress) -> Done:
        return save_heading(
            catalogue, new, old, distinct=True, everywhere=everywhere, spellings=spellings, progress=progress
        )

    _move(catalogue, [old], new, everywhere, spellings, work if apply else None, as_json)


@app.command(help=_("Merge headings into one, in the file and in every record that uses them."))
def merge(
    context: typer.Context,
    texts: list[str] = typer.Argument(..., metavar="HEADING..."),
    into: str = typer.Option(..., "--into", metavar="HEADING", help=_("The heading that stays.")),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    everywhere: bool = EVERYWHERE,
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    from workstation.authority.queue import survivor_named
    from workstation.intake.headings import merge_headings

    catalogue = open_catalogue(context)
    losers = list(dict.fromkeys(_named(catalogue, text, kind, thesaurus, "nothing") for text in texts))
    survivor = survivor_named(catalogue, into, losers[0])

    def work(progress: Progress) -> Done:
        return merge_headings(
            catalogue, losers, survivor, everywhere=everywhere, spellings=spellings, progress=progress
        )

    _move(catalogue, losers, survivor, everywhere, spellings, work if apply else None, as_json)


@app.command(help=_("List the provisional headings, most used first."))
def queue(
    context: typer.Context,
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    limit: int = LIMIT,
    as_json: bool = json_option(),
) -> None:
    from workstation.authority.queue import waiting

    entries = waiting(open_catalogue(context), kind_named(kind), thesaurus_named(thesaurus))
    found = list(islice(entries, limit or None))
    if as_json:
        keys = ("text", "kind", "thesaurus", "uses", "origin")
        say_json({"headings": [{key: getattr(entry, key) for key in keys} for entry in found]})
    else:
        for entry in found:
            say(f"{entry.uses:7}  {entry.kind:11}  {thesaurus_name(entry.thesaurus):8}  {entry.text}")


@app.command(help=_("Establish these provisional headings, or all that are used so many times."))
def establish(
    context: typer.Context,
    texts: list[str] | None = HEADINGS,
    least: int | None = typer.Option(None, "--used", metavar="N", min=0, help=_("All with at least N uses.")),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
) -> None:
    from workstation.authority.lookalikes import lookalikes
    from workstation.authority.queue import as_authority, waiting
    from workstation.intake.headings import establish

    if bool(texts) == (least is not None):
        raise AsientoError(_("Name the headings, or give --used N."))
    catalogue = open_catalogue(context)
    if least is None:
        chosen = [_named(catalogue, text, kind, thesaurus) for text in texts or ()]
    else:
        entries = list(waiting(catalogue, kind_named(kind), thesaurus_named(thesaurus)))
        chosen = [as_authority(catalogue, entry) for entry in takewhile(lambda e: e.uses >= least, entries)]
    doubts = lookalikes(catalogue, chosen)
    with progress_bar(_("Establishing")) as progress:
        done, refused = establish(catalogue, chosen, progress)
    for reason in (*refused, *doubts):
        tell(reason)
    if doubts:
        tell(_("If one is misspelt: asiento authority merge WRONG --into RIGHT"))
    say(_("Headings established: {count}.").format(count=len(chosen) - len(refused)))
    tell_how_to_undo(done.change)
    raise typer.Exit(1 if refused else 0)


@app.command(help=_("Mark headings as not to be used."))
def reject(
    context: typer.Context,
    texts: list[str] = typer.Argument(..., metavar="HEADING..."),
    kind: str = KIND,
    thesaurus: str | None = THESAURUS,
    remove: bool = typer.Option(
        False, "--remove", help=_("Also take them out of the records, after a preview.")
    ),
    spellings: list[str] = SPELLINGS,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    from workstation.intake.headings import reject
    from workstation.intake.previewing import Preview

    catalogue = open_catalogue(context)
    forgiving: Forgiving = "nothing" if remove else "accents"
    chosen = list(dict.fromkeys(_named(catalogue, text, kind, thesaurus, forgiving) for text in texts))

    def work(progress: Progress) -> Done:
        return reject(catalogue, chosen, remove=True, spellings=spellings, progress=progress)

    if remove:
        _move(catalogue, chosen, None, False, spellings, work if apply else None, as_json)
    else:
        show_outcome(Preview(0, ()), reject(catalogue, chosen), as_json)


@app.command(help=_("Take a heading out of the authority file. No record changes."))
def delete(
    context: typer.Context, heading: str = HEADING, kind: str = KIND, thesaurus: str | None = THESAURUS
) -> None:
    from workstation.intake.headings import delete_heading

    catalogue = open_catalogue(context)
    found = _named(catalogue, heading, kind, thesaurus)
    if not found.id:
        raise AsientoError(_("“{heading}” is not in the authority file.").format(heading=heading))
    tell_how_to_undo(delete_heading(catalogue, found).change)
