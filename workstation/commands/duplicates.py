import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.errors import AsientoError
from workstation.intake.duplicates import (
    VERDICTS,
    Pair,
    forget_distinct,
    likely_pairs,
    remember_distinct,
    with_records,
)
from workstation.language import _, format_count, ngettext
from workstation.record import summary
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.catalogue import Catalogue

app = typer.Typer()


@app.command(help=_("List the pairs of records that may be duplicates, likeliest first."))
def duplicates(
    context: typer.Context,
    verdict: str | None = typer.Option(
        None, metavar="duplicate|possible", help=_("Only pairs with this verdict.")
    ),
    ruled_out: tuple[int, int] | None = typer.Option(
        None, "--distinct", metavar="A B", help=_("Remember that these two records are not duplicates.")
    ),
    reconsider: tuple[int, int] | None = typer.Option(None, metavar="A B", help=_("Take back that ruling.")),
    as_json: bool = json_option(),
) -> None:
    if verdict is not None and verdict not in VERDICTS:
        raise AsientoError(_("--verdict takes duplicate or possible, not {value}.").format(value=verdict))
    catalogue = open_catalogue(context)
    if ruled_out:
        remember_distinct(catalogue, *_two_records(catalogue, ruled_out))
        tell(_("Records {a} and {b} will not be paired again.").format(a=ruled_out[0], b=ruled_out[1]))
    if reconsider:
        forget_distinct(catalogue, *_two_records(catalogue, reconsider))
        tell(_("Records {a} and {b} may be paired again.").format(a=reconsider[0], b=reconsider[1]))
    if ruled_out or reconsider:
        return
    with progress_bar(_("Looking for duplicates")) as progress:
        pairs = [pair for pair in likely_pairs(catalogue, progress) if verdict in (None, pair.verdict)]
    if as_json:
        say_json({"pairs": [_as_json(*found) for found in with_records(catalogue, pairs)]})
        return
    for pair, a, b in with_records(catalogue, pairs):
        say(f"{_(VERDICTS[pair.verdict])} {pair.score:.2f}: {'; '.join(map(str, pair.reasons))}")
        say(f"{pair.a:>8}  {_brief(a)}\n{pair.b:>8}  {_brief(b)}\n")
    tell(ngettext("{count} pair.", "{count} pairs.", len(pairs)).format(count=format_count(len(pairs))))


def _two_records(catalogue: Catalogue, numbers: tuple[int, int]) -> tuple[int, int]:
    if numbers[0] == numbers[1]:
        raise AsientoError(_("Give two different records."))
    return lookup.get(catalogue, numbers[0]).number, lookup.get(catalogue, numbers[1]).number


def _as_json(pair: Pair, a: Record, b: Record) -> dict[str, object]:
    return {
        "a": summary.as_json(pair.a, a),
        "b": summary.as_json(pair.b, b),
        "score": pair.score,
        "verdict": pair.verdict,
        "reasons": [str(reason) for reason in pair.reasons],
    }


def _brief(record: Record) -> str:
    parts = [summary.title(record), *summary.authors(record)[:1], str(summary.year(record) or "")]
    return " · ".join(filter(None, parts))
