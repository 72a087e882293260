"""The issues of a subscription that have a history."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

from workstation.language import _
from workstation.numbering.designation import Designation, designation_in
from workstation.numbering.pattern import pattern_of
from workstation.numbering.wording import label
from workstation.store import rows
from workstation.store.database import Database

REGULAR, SUPPLEMENT, SPECIAL, INDEX = "regular", "supplement", "special", "index"
BESIDE = {SUPPLEMENT: "854", INDEX: "855"}
"""The kinds that may have a sequence of their own, each with the field for its pattern."""
AWAITED, RECEIVED = "awaited", "received"
UNPUBLISHED, GIVEN_UP, DISCARDED = "unpublished", "given up", "discarded"
_LATEST = 24


@dataclass(frozen=True, slots=True)
class Issue:
    id: int = 0
    """0 while it is only predicted."""
    subscription: int = 0
    kind: str = REGULAR
    series: int = 0
    """It rises with each change of pattern."""
    place: str = ""
    """Sorts it within its series."""
    pattern: str = ""
    numbering: str = ""
    title: str = ""
    """Of a special issue, or an index that no pattern predicts. These have no numbering."""
    due: str = ""
    state: str = AWAITED
    received: str = ""
    """Empty for one of a back run."""
    duplicates: int = 0
    claims: str = ""
    """The day of each letter, separated by spaces."""
    copy_id: int | None = None
    volume: int | None = None
    usual_day: int = 0
    """As its designation has it."""
    notes: str = ""
    """Those of the 863 that it was imported in, packed."""

    @property
    def designation(self) -> Designation:
        return _designation(self.pattern, self.numbering, self.due, self.usual_day)

    @property
    def label(self) -> str:
        if self.title or self.kind == REGULAR:
            return self.title or label(self.designation)
        words = _("Index {issue}") if self.kind == INDEX else _("Suppl. {issue}")
        return words.format(issue=label(self.designation))

    @property
    def order(self) -> tuple[int, str]:
        return self.series, self.place


@lru_cache(maxsize=20_000)
def _designation(pattern: str, numbering: str, due: str, usual_day: int) -> Designation:
    named = designation_in(pattern_of(pattern), numbering, date.fromisoformat(due) if due else None)
    return replace(named, usual_day=usual_day)


def place_of(named: Designation, end: int = 0) -> str:
    return "".join(f"{number:010d}" for number in named.place(end))


def awaited(subscription: int, series: int, named: Designation, kind: str = REGULAR) -> Issue:
    due = named.span.first.isoformat() if named.span else ""
    place, pattern = place_of(named), named.pattern.notation
    return Issue(
        0, subscription, kind, series, place, pattern, named.notation, due=due, usual_day=named.usual_day
    )


def sequence(listed: Iterable[Issue], kind: str = REGULAR) -> list[Issue]:
    """Those that follow one another: the regular issues, or the numbered supplements or indexes."""
    return [issue for issue in listed if issue.kind == kind and not issue.title]


def of(catalogue: Database, subscription: int) -> list[Issue]:
    """The numbered ones in order, then the others."""
    rest = f"WHERE subscription = ? ORDER BY kind <> '{REGULAR}', kind, series, place, id"
    return rows.read(catalogue, Issue, "issues", rest, (subscription,))


def current(catalogue: Database, subscription: int) -> list[Issue]:
    """The latest numbered ones and any that is still awaited: all that says what is due or late."""
    regular = f"subscription = :number AND kind = '{REGULAR}'"
    latest = f"SELECT id FROM issues WHERE {regular} ORDER BY series DESC, place DESC LIMIT {_LATEST}"
    wanted = f"kind <> '{REGULAR}' OR state = '{AWAITED}' OR id IN ({latest})"
    rest = f"WHERE subscription = :number AND title = '' AND ({wanted}) ORDER BY series, place"
    return rows.read(catalogue, Issue, "issues", rest, {"number": subscription})


def claimed_on(catalogue: Database, day: str) -> list[Issue]:
    rest = "WHERE strpos(claims, ?) > 0 ORDER BY subscription, series, place"
    return rows.read(catalogue, Issue, "issues", rest, (day,))


def received_on(catalogue: Database, day: str) -> list[Issue]:
    return rows.read(
        catalogue, Issue, "issues", "WHERE received = ? ORDER BY subscription, series, place", (day,)
    )


def put(catalogue: Database, issue: Issue) -> Issue:
    return replace(issue, id=rows.write(catalogue, "issues", issue))


def remove(catalogue: Database, issue: Issue) -> None:
    catalogue.execute("DELETE FROM issues WHERE id = ?", (issue.id,))


def with_copy_lost(catalogue: Database, subscription: int) -> set[int]:
    """Those whose own copy, or whose bound volume, is lost or withdrawn."""
    found = catalogue.rows(
        "SELECT issues.id FROM issues LEFT JOIN bound_volumes AS bound ON bound.number = issues.volume"
        " JOIN register ON register.id = coalesce(bound.copy_id, issues.copy_id)"
        " WHERE issues.subscription = ? AND register.status IN ('lost', 'withdrawn')",
        (subscription,),
    )
    return {identity for (identity,) in found}
