"""`asiento search`: consultation for a terminal or a script."""

from collections.abc import Iterable
from dataclasses import replace

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json, tell
from workstation.commands.show import text_width
from workstation.errors import AsientoError
from workstation.language import _, format_count
from workstation.record import summary
from workstation.record.wrapping import wrapped
from workstation.search import lookup, saved, values
from workstation.search.answering import Answer, answer
from workstation.search.consultation import Request
from workstation.search.display import as_text, checked_style, hit_line, records_found
from workstation.search.orders import ORDERS
from workstation.search.related import copies_away, surroundings
from workstation.search.sets import NumberedSets, command_line_sets
from workstation.search.tokens import patterns
from workstation.store.catalogue import Catalogue
from workstation.store.query import Query, Words
from workstation.store.stored import Stored

app = typer.Typer()


@app.command(help=_("Find records. All conditions hold together; with none, every record is listed."))
def search(
    context: typer.Context,
    query: list[str] | None = typer.Argument(
        None, metavar="[QUERY]", help=_("Words, or a command: 'author = Paz AND year >= 1990'.")
    ),
    author: list[str] | None = typer.Option(
        None, "--author", metavar="A", help=_("A surname, alone or with forenames or initials.")
    ),
    descriptor: list[str] | None = typer.Option(
        None,
        "--descriptor",
        metavar="D",
        help=_("Terms of one subject heading, in any order. May be repeated."),
    ),
    exact: bool = typer.Option(False, "--exact", help=_("Allow no other term in the descriptor's heading.")),
    narrower: bool = typer.Option(False, "--narrower", help=_("Include the descriptors' narrower terms.")),
    title: str = typer.Option("", "--title", metavar="T", help=_("Words of the title.")),
    year_from: str = typer.Option("", "--from", metavar="Y", help=_("The earliest year.")),
    year_to: str = typer.Option("", "--to", metavar="Y", help=_("The latest year.")),
    edition: str = typer.Option("", "--edition", metavar="E", help=_("Words of the edition statement.")),
    branch: str = typer.Option("", "--branch", metavar="B", help=_("A branch that holds a copy.")),
    status: str = typer.Option(
        "", "--status", metavar="S", help=_("The status of a copy, such as 'on order'.")
    ),
    rank: bool = typer.Option(
        False, "--rank", help=_("Take QUERY as plain words, forgive slips, and put the best first.")
    ),
    like: list[int] | None = typer.Option(
        None, "--like", metavar="NUMBER", help=_("Find more like this record. May be repeated.")
    ),
    sort: str = typer.Option("", "--sort", metavar="|".join(ORDERS), help=_("The order of the records.")),
    limit: int = typer.Option(20, "--limit", metavar="N", min=0, help=_("How many to print; 0 prints all.")),
    style: str = typer.Option("", "--style", metavar="short|card|marc", help=_("Print each record in full.")),
    save: str = typer.Option("", "--save", metavar="NAME", help=_("Save this search under a name.")),
    new: str = typer.Option(
        "", "--new", metavar="NAME", help=_("Run a saved search and print what is new since it last ran.")
    ),
    forget: str = typer.Option("", "--forget", metavar="NAME", help=_("Remove a saved search.")),
    list_saved: bool = typer.Option(False, "--saved", help=_("List the saved searches.")),
    history: bool = typer.Option(False, "--history", help=_("List the numbered sets.")),
    restart: bool = typer.Option(False, "--clear-history", help=_("Number the sets from S1 again.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, signed=bool(save or forget or new))
    sets = command_line_sets(catalogue)
    if style:
        checked_style(style)
    if restart:
        sets.clear()
    if forget:
        saved.remove(catalogue, forget)
    if list_saved:
        _list_saved(catalogue, as_json)
    if history:
        _list_sets(sets, as_json)
    if restart or forget or list_saved or history:
        return
    request = Request(
        " ".join(query or ()), tuple(author or ()), tuple(descriptor or ()), title, year_from, year_to,
        exact, narrower, rank, tuple(like or ()), _limits(edition, branch, status), sort,
    )  # fmt: skip
    if new:
        if request != Request(order=sort):
            raise AsientoError(_("--new runs the saved search as it is, without other conditions."))
        # What is new is reported once, so all of it is printed.
        _run_saved(catalogue, new, sort, style, as_json)
        return
    found = answer(catalogue, request, limit or None, sets)
    _print(catalogue, found, style, as_json)
    made = sets.add(request, found.results)
    if not as_json:
        more = _("; showing {count} (--limit 0 shows all)") if len(found.first) < made.total else ""
        shown = more.format(count=format_count(len(found.first)))
        tell(f"S{made.number}: {records_found(made.total)}{shown}.")
    for suggestion in found.suggestions:
        tell(suggestion.text)
    if save:
        saved.save(catalogue, save, request, found.results)
        tell(_("Saved as {name}.").format(name=save))


def _run_saved(catalogue: Catalogue, name: str, order: str, style: str, as_json: bool) -> None:
    search = saved.named(catalogue, name)
    found, new = saved.news(catalogue, search)
    request = saved.request_of(search)
    news = answer(catalogue, replace(request, limits=(*request.limits, new), order=order), None)
    _print(catalogue, news, style, as_json)
    saved.mark_run(catalogue, search, found)
    tell(saved.standing(search, news.results.total))


def _print(catalogue: Catalogue, found: Answer, style: str, as_json: bool) -> None:
    for note in found.results.notes:
        tell(note)
    if as_json:
        _print_json(found.results.total, lookup.several(catalogue, found.first))
    else:
        _print_text(catalogue, lookup.several(catalogue, found.first), style)


def _limits(edition: str, branch: str, status: str) -> tuple[Query, ...]:
    limits = [
        values.condition(index, text) for index, text in (("branch", branch), ("status", status)) if text
    ]
    return (*limits, *(Words("edition", (word,)) for word in patterns(edition)))


def _print_json(total: int, found: Iterable[Stored]) -> None:
    """Record by record, since there may be a whole catalogue of them."""
    print(f'{{"total": {total}, "records": [')
    for place, stored in enumerate(found):
        print(end="," * bool(place))
        say_json(summary.as_json(stored.number, stored.record))
    print("]}")


def _print_text(catalogue: Catalogue, found: Iterable[Stored], style: str) -> None:
    width, branches = text_width(style), surroundings(catalogue)
    for place, stored in enumerate(found):
        around = replace(branches, away=copies_away(catalogue, stored.number))
        if style:
            around = surroundings(catalogue, stored) if style == "short" else around
            say("\n" * bool(place) + as_text(stored.record, stored.number, style, width, around))
        else:
            line = f"{stored.number}  {hit_line(stored.record, around)}"
            say("\n".join(wrapped(line, width, max(6 - len(str(stored.number)), 0), 10)))


def _list_sets(sets: NumberedSets, as_json: bool) -> None:
    if as_json:
        say_json({"sets": [{"number": s.number, "query": s.label, "total": s.total} for s in sets.sets]})
        return
    for made in sets.sets:
        say(f"S{made.number:<4}{format_count(made.total):>9}  {made.label}")


def _list_saved(catalogue: Catalogue, as_json: bool) -> None:
    counted = saved.with_news(catalogue)
    if as_json:
        rows = [{"name": s.name, "query": saved.label(s), "last_run": s.ran_at, "new": n} for s, n in counted]
        say_json({"searches": rows})
        return
    for search, new in counted:
        say(f"{saved.standing(search, new)}  ({saved.label(search)})")
