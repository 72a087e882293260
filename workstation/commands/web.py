"""`asiento web`: the settings of the web catalogue, readers' PINs, and what readers asked for."""

import sys
from dataclasses import asdict

import typer

from workstation.circulation import pins
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.errors import AsientoError
from workstation.language import _
from workstation.publishing import failed_searches, purchase_suggestions, site

app = typer.Typer(help=_("Settings of the web catalogue, PINs, and readers' requests."), no_args_is_help=True)


@app.command(help=_("Show or change what the web pages say and offer."))
def settings(
    context: typer.Context,
    library: str | None = typer.Option(None, metavar="NAME", help=_("The library's name.")),
    welcome: str | None = typer.Option(None, metavar="TEXT", help=_("Said on the first page.")),
    contact: str | None = typer.Option(None, metavar="TEXT", help=_("Said at the foot of every page.")),
    accounts: bool | None = typer.Option(
        None, "--accounts/--no-accounts", help=_("Whether readers may sign in with a card and a PIN.")
    ),
    as_json: bool = json_option(),
) -> None:
    changes = any(given is not None for given in (library, welcome, contact, accounts))
    catalogue = open_catalogue(context, create=changes)
    if changes:
        wanted = amended(site.web_choices(catalogue), welcome=welcome, contact=contact, accounts=accounts)
        site.keep_web_choices(catalogue, wanted, library)
    name, chosen = site.library_name(catalogue), site.web_choices(catalogue)
    if as_json:
        say_json({"library": name, **asdict(chosen)})
        return
    say(f"{_('Library')}: {name}\n{_('Welcome')}: {chosen.welcome}\n{_('Contact')}: {chosen.contact}")
    say(_("Readers can sign in.") if chosen.accounts else _("Readers cannot sign in."))


@app.command(help=_("Give a reader a new PIN, drawn at random, and print it."))
def pin(
    context: typer.Context,
    card: str,
    ask: bool = typer.Option(False, "--ask", help=_("Have the PIN typed, or read it from standard input.")),
    remove: bool = typer.Option(False, "--remove", help=_("Take the reader's PIN away.")),
) -> None:
    catalogue = open_catalogue(context)
    if remove:
        pins.remove_pin(catalogue, card)
        tell(_("The PIN was taken away."))
        return
    if ask:
        pins.give_pin(catalogue, card, _typed_pin())
        tell(_("A PIN was given."))
    else:
        say(pins.give_pin(catalogue, card))
    if not site.web_choices(catalogue).accounts:
        tell(_("Readers cannot sign in yet. 'asiento web settings --accounts' lets them."))


def _typed_pin() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline()
    typed: str = typer.prompt(_("New PIN"), hide_input=True, err=True)
    if typed != typer.prompt(_("The new PIN again"), hide_input=True, err=True):
        raise AsientoError(_("The two PINs differ."))
    return typed


@app.command(help=_("List the searches that found nothing, the most frequent first."))
def searches(
    context: typer.Context,
    clear: bool = typer.Option(False, "--clear", help=_("Empty the list after printing it.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    found = failed_searches.every(catalogue)
    if as_json:
        say_json({"searches": [search._asdict() for search in found]})
    else:
        say_table(failed_searches.table(found))
    if clear:
        failed_searches.strike_off(catalogue, found)


@app.command(help=_("List what readers ask the library to buy."))
def suggestions(
    context: typer.Context,
    answered_too: bool = typer.Option(False, "--all", help=_("With those that were answered.")),
    as_json: bool = json_option(),
) -> None:
    found = purchase_suggestions.suggested(open_catalogue(context), answered_too)
    if as_json:
        say_json({"suggestions": [asdict(one.suggestion) | {"reader": one.by or None} for one in found]})
    else:
        say_table(purchase_suggestions.table(found))


@app.command(help=_("Take up a reader's suggestion, and start its order."))
def accept(context: typer.Context, number: int) -> None:
    order = purchase_suggestions.accept(open_catalogue(context), number)
    tell(_("It is now suggestion {number} among the orders, ready to be placed.").format(number=order.number))


@app.command(help=_("Decline a reader's suggestion."))
def decline(
    context: typer.Context,
    number: int,
    reason: str = typer.Option("", metavar="TEXT", help=_("The reader sees it.")),
) -> None:
    purchase_suggestions.decline(open_catalogue(context), number, reason)
    tell(_("Suggestion {number} is declined.").format(number=number))
