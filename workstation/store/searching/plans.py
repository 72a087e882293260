"""Plans, and the SQL they become.

Conditions on words and codes merge into a single expression, which drives the statement; the others
test its hits. What the index cannot tell, such as whether two words share a field, is read from the records.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.parallel import chunks
from workstation.store import records
from workstation.store.database import Database
from workstation.store.engine import OFTEN, Statement
from workstation.store.query import (
    Empty,
    Near,
    Words,
)
from workstation.store.searching.expressions import (
    NO_WORD,
    Both,
    Either,
    Expression,
    Source,
    Speller,
    Without,
)
from workstation.store.searching.patterns import holds

# SQLite joins 500 SELECTs at most.
_WIDEST = 400


@dataclass(frozen=True, slots=True)
class Rows:
    select: str
    test: str
    """The same condition, asked of one `hit.number`."""


@dataclass(frozen=True, slots=True)
class Reading:
    """A condition to settle by reading each candidate."""

    condition: Words | Near | Empty
    wanted: bool = True
    certain: Expression = NO_WORD
    """An expression for the records that are sure to meet it, and so need not be read."""


@dataclass(frozen=True, slots=True)
class Plan:
    """Conditions that hold together."""

    matches: list[Expression] = field(default_factory=list)
    excluded: list[Expression] = field(default_factory=list)
    rows: list[Rows] = field(default_factory=list)
    tests: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)

    def __add__(self, other: Plan) -> Plan:
        return Plan(*(getattr(self, name) + getattr(other, name) for name in self.__slots__))

    @property
    def expression(self) -> Expression:
        wanted = Both(self.matches) if len(self.matches) > 1 else self.matches[0]
        return Without(wanted, Either(self.excluded)) if self.excluded else wanted

    @property
    def is_expression(self) -> bool:
        return bool(self.matches) and not (self.rows or self.tests or self.readings)


class Builder:
    """Gathers the steps and the parameters of one statement."""

    def __init__(self, catalogue: Database, index: Speller) -> None:
        self._index = index
        self._catalogue = catalogue
        self._tables: list[str] = []
        self._parameters: dict[str, Any] = {}

    def statement(self, plan: Plan) -> Statement:
        prelude = self._prelude(self._select(plan))
        return Statement(prelude, self._parameters, plan == Plan(), OFTEN * plan.is_expression)

    def ask(self, sql: str) -> list[Any]:
        return self._catalogue.rows(sql, self._parameters)

    def found(self, column: str, source: Source, expression: Expression, ending: str = "") -> list[Any]:
        sql = f"SELECT {column} FROM ({self.matching(expression, source)}) AS found {ending}{OFTEN}"
        return [value for (value,) in self.ask(sql)]

    def bind(self, value: Any) -> str:
        name = f"p{len(self._parameters)}"
        self._parameters[name] = value
        return f":{name}"

    def _prelude(self, select: str) -> str:
        return "WITH " + ", ".join([*self._tables, f"hits (number) AS ({select})"])

    def named(self, select: str) -> Rows:
        # Naming each step keeps the statement flat, however deep the query is.
        name = f"step{len(self._tables)}"
        self._tables.append(f"{name} (number) AS ({select})")
        # The hint keeps SQLite from running the word expression again for each number in the list.
        return Rows(
            f"SELECT number FROM {name}", f"/* unindexed */ hit.number IN (SELECT number FROM {name})"
        )

    def listed(self, values: Iterable[int]) -> str:
        return f"SELECT CAST(value AS BIGINT) AS number FROM listed({self.bind(list(values))})"

    def matching(self, expression: Expression, source: Source = "records") -> str:
        return self._index.select(source, expression, self.bind)

    def _select(self, plan: Plan) -> str:
        if plan.readings:
            return self._read(plan)
        # A list that has to be made anyway is the better one to start from.
        rows, tests = sorted(plan.rows, key=lambda rows: rows.test.startswith("EXISTS")), list(plan.tests)
        if plan.matches:
            source = self.matching(plan.expression)
        else:
            source = rows.pop(0).select if rows else "SELECT number FROM records"
            if plan.excluded:
                tests.append(f"hit.number NOT IN ({self.matching(Either(plan.excluded))})")
        tests += [other.test for other in rows]
        if len(tests) > _WIDEST:
            raise too_involved()
        return f"SELECT number FROM ({source}) AS hit WHERE {' AND '.join(tests)}" if tests else source

    def _read(self, plan: Plan) -> str:
        prelude = self._prelude(self._select(replace(plan, readings=[])))
        numbers = [
            number for (number,) in self._catalogue.stream(f"{prelude} SELECT * FROM hits", self._parameters)
        ]
        for reading in plan.readings:
            certain = set(Builder(self._catalogue, self._index).found("number", "records", reading.certain))
            doubtful = records.several(self._catalogue, (n for n in numbers if n not in certain))
            certain |= {stored.number for stored in doubtful if holds(reading.condition, stored.record)}
            numbers = [number for number in numbers if (number in certain) == reading.wanted]
        return self.listed(numbers)

    def union(self, plans: list[Plan]) -> Plan:
        expressions = [plan.expression for plan in plans if plan.is_expression]
        selects = [self._as_rows(plan).select for plan in plans if not plan.is_expression]
        if not selects:
            return Plan([Either(expressions)])
        if expressions:
            selects.append(self.matching(Either(expressions)))
        if len(selects) > _WIDEST:
            selects = [self.named(" UNION ".join(group)).select for group in chunks(selects, _WIDEST)]
        return Plan(rows=[self.named(" UNION ".join(selects))])

    def _as_rows(self, plan: Plan) -> Rows:
        """With no step more than it needs, since SQLite limits the subqueries of a statement."""
        only_rows = len(plan.rows) == 1 and plan == Plan(rows=plan.rows)
        return plan.rows[0] if only_rows else self.named(self._select(plan))

    def complement(self, plan: Plan) -> Plan:
        if plan.is_expression:
            return Plan(excluded=[plan.expression])
        if len(plan.readings) == 1 and plan == Plan(readings=plan.readings):
            return Plan(readings=[replace(reading, wanted=not reading.wanted) for reading in plan.readings])
        return Plan(tests=[f"NOT ({self._as_rows(plan).test})"])

    def where(self, table: str, condition: str) -> Plan:
        select = f"SELECT {'DISTINCT' if table == 'copies' else ''} number FROM {table} WHERE {condition}"
        test = f"EXISTS (SELECT 1 FROM {table} WHERE /* unindexed */ ({condition}) AND number = hit.number)"
        return Plan(rows=[Rows(select, test)])


def too_involved() -> AsientoError:
    return AsientoError(_("The search has too many conditions inside one another. Make it simpler."))
