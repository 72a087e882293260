"""From a query tree to one SELECT of record numbers.

Conditions on words and codes merge into a single FTS5 expression, which drives the statement; the others
test its hits. What FTS5 cannot tell, such as whether two words share a field, is read from the candidates.
"""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.parallel import chunks
from workstation.record.copies import inventory_key
from workstation.record.filing import filing_key, shelf_key
from workstation.record.text import fold
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes.headings import heading_filing
from workstation.store.indexes.words import CODE_MARKS, FIELD_END, WORD_INDEXES, code_token, subject_terms
from workstation.store.query import (
    Among,
    And,
    Descriptor,
    Empty,
    Heading,
    Name,
    Near,
    Not,
    Or,
    Query,
    Range,
    Value,
    Words,
)  # fmt: skip
from workstation.store.searching.patterns import fits, holds, is_literal, literal_start, name_fits
from workstation.store.searching.vocabulary import (
    LAST,
    NO_WORD,
    both,
    either,
    is_direct,
    phrase,
    quoted,
    within,
    word_expression,
)  # fmt: skip

# FTS5's parser has a stack of 100 entries, and SQLite joins 500 SELECTs at most.
_DEEPEST = 20
_WIDEST = 400
_FEW_HEADINGS = 30


@dataclass(frozen=True, slots=True)
class Statement:
    """`prelude` defines the table `hits`, whose one column is `number`."""

    prelude: str
    parameters: dict[str, Any]
    everything: bool


@dataclass(frozen=True, slots=True)
class _Rows:
    select: str
    test: str
    """The same condition, asked of one `hit.number`."""


@dataclass(frozen=True, slots=True)
class _Reading:
    """A condition to settle by reading each candidate."""

    condition: Words | Near | Empty
    wanted: bool = True
    certain: str = NO_WORD
    """An expression for the records that are sure to meet it, and so need not be read."""


@dataclass(frozen=True, slots=True)
class _Plan:
    """Conditions that hold together."""

    matches: list[str] = field(default_factory=list)
    excluded: list[str] = field(default_factory=list)
    rows: list[_Rows] = field(default_factory=list)
    tests: list[str] = field(default_factory=list)
    readings: list[_Reading] = field(default_factory=list)

    def __add__(self, other: "_Plan") -> "_Plan":
        return _Plan(*(getattr(self, name) + getattr(other, name) for name in self.__slots__))

    @property
    def expression(self) -> str:
        wanted = both(self.matches) if len(self.matches) > 1 else self.matches[0]
        return f"({wanted} NOT {either(self.excluded)})" if self.excluded else wanted

    @property
    def is_expression(self) -> bool:
        return bool(self.matches) and not (self.rows or self.tests or self.readings)


def compile_query(catalogue: Catalogue, query: Query) -> Statement:
    compiler = _Compiler(catalogue)
    plan = compiler.plan(query)
    return Statement(compiler.prelude(compiler.select(plan)), compiler.parameters, plan == _Plan())


class _Compiler:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._tables: list[str] = []
        self.parameters: dict[str, Any] = {}

    def _bind(self, value: Any) -> str:
        name = f"p{len(self.parameters)}"
        self.parameters[name] = value
        return f":{name}"

    def prelude(self, select: str) -> str:
        return "WITH " + ", ".join([*self._tables, f"hits (number) AS ({select})"])

    def _named(self, select: str) -> _Rows:
        # Naming each step keeps the statement flat, however deep the query is.
        name = f"step{len(self._tables)}"
        self._tables.append(f"{name} (number) AS ({select})")
        # The plus keeps SQLite from running the FTS5 expression again for each number in the list.
        return _Rows(f"SELECT number FROM {name}", f"+hit.number IN {name}")

    def _listed(self, values: Iterable[int]) -> str:
        return f"SELECT value AS number FROM json_each({self._bind(json.dumps(list(values)))})"

    def _matching(self, expression: str) -> str:
        return f"SELECT rowid AS number FROM words({self._bind(expression)})"

    def select(self, plan: _Plan) -> str:
        if plan.readings:
            return self._read(plan)
        # A list that has to be made anyway is the better one to start from.
        rows, tests = sorted(plan.rows, key=lambda rows: rows.test.startswith("EXISTS")), list(plan.tests)
        if plan.matches:
            source = self._matching(plan.expression)
        else:
            source = rows.pop(0).select if rows else "SELECT number FROM records"
            if plan.excluded:
                tests.append(f"hit.number NOT IN ({self._matching(either(plan.excluded))})")
        tests += [other.test for other in rows]
        if len(tests) > _WIDEST:
            raise _too_involved()
        return f"SELECT number FROM ({source}) AS hit WHERE {' AND '.join(tests)}" if tests else source

    def _read(self, plan: _Plan) -> str:
        prelude = self.prelude(self.select(replace(plan, readings=[])))
        numbers = [
            number for (number,) in self._catalogue.stream(f"{prelude} SELECT * FROM hits", self.parameters)
        ]
        for reading in plan.readings:
            certain = {n for (n,) in self._catalogue.stream("SELECT rowid FROM words(?)", (reading.certain,))}
            doubtful = records.several(self._catalogue, (n for n in numbers if n not in certain))
            certain |= {stored.number for stored in doubtful if holds(reading.condition, stored.record)}
            numbers = [number for number in numbers if (number in certain) == reading.wanted]
        return self._listed(numbers)

    def plan(self, query: Query, depth: int = 0) -> _Plan:
        if depth > _DEEPEST:
            raise _too_involved()
        match query:
            case And(parts):
                return sum((self.plan(part, depth + 1) for part in parts), _Plan())
            case Or(parts):
                return self._union([self.plan(part, depth + 1) for part in parts])
            case Not(part):
                return self._complement(self.plan(part, depth + 1))
            case Words() | Near():
                return self._words(query)
            case Name(words):
                return self._name(words)
            case Descriptor():
                return self._descriptor(query)
            case Heading(index, text):
                return self._heading(index, text)
            case Value(index, value):
                return self._value(index, value)
            case Range():
                return self._range(query)
            case Empty():
                return self._empty(query)
            case Among(numbers):
                return self._where("records", f"number IN ({self._listed(numbers)})")

    def _union(self, plans: list[_Plan]) -> _Plan:
        expressions = [plan.expression for plan in plans if plan.is_expression]
        selects = [self._named(self.select(plan)).select for plan in plans if not plan.is_expression]
        if not selects:
            return _Plan([either(expressions)])
        if expressions:
            selects.append(self._matching(either(expressions)))
        groups = [self._named(" UNION ".join(group)).select for group in chunks(selects, _WIDEST)]
        return _Plan(rows=[self._named(" UNION ".join(groups))])

    def _complement(self, plan: _Plan) -> _Plan:
        if plan.is_expression:
            return _Plan(excluded=[plan.expression])
        if len(plan.readings) == 1 and plan == _Plan(readings=plan.readings):
            return _Plan(readings=[replace(reading, wanted=not reading.wanted) for reading in plan.readings])
        only_rows = len(plan.rows) == 1 and plan == _Plan(rows=plan.rows)
        rows = plan.rows[0] if only_rows else self._named(self.select(plan))
        return _Plan(tests=[f"NOT ({rows.test})"])

    def _words(self, query: Words | Near) -> _Plan:
        if query.index not in WORD_INDEXES:
            return _Plan(readings=[_Reading(query)])
        columns = WORD_INDEXES[query.index]
        candidates = [within(columns, self._candidates(query))]
        match query:
            case Words(_, words) if len(words) == 1 or all(map(is_direct, words)):
                return _Plan(candidates)
            case Near(_, Words(_, left), Words(_, right), _, False) if all(map(is_direct, left + right)):
                side_by_side = within(columns, either([phrase(left + right), phrase(right + left)]))
                return _Plan(candidates, readings=[_Reading(query, certain=side_by_side)])
        return _Plan(candidates, readings=[_Reading(query)])

    def _candidates(self, query: Query, depth: int = 0) -> str:
        """An expression that finds at least the records in which these words stand as asked."""
        if depth > _DEEPEST:
            raise _too_involved()
        match query:
            case Words(_, words) if all(map(is_direct, words)):
                return phrase(words)
            case Words(_, words):
                return both(word_expression(self._catalogue, word) for word in words)
            case Near(_, Words(_, left), Words(_, right), int(apart)) if all(map(is_direct, left + right)):
                return f"NEAR({phrase(left)} {phrase(right)}, {apart - 1})"
            case Near(_, one, other):
                return both(self._candidates(part, depth + 1) for part in (one, other))
            case Or(parts):
                return either(self._candidates(part, depth + 1) for part in parts)
        raise TypeError(query)

    def _headings(self, role: str, expression: str) -> list[tuple[int, str, str]]:
        return self._catalogue.rows(
            f"SELECT id, key, text FROM {role}_words(?) AS found CROSS JOIN headings ON id = found.rowid",
            (expression,),
        )

    def _users(self, headings: str) -> _Rows:
        return self._named(f"SELECT DISTINCT number FROM heading_uses WHERE heading IN ({headings})")

    def _name(self, words: tuple[str, ...]) -> _Plan:
        whole = [word for word in words if len(word) > 1] or words
        candidates = both(word_expression(self._catalogue, word) for word in whole)
        if len(words) == 1:
            return _Plan([within(["author"], candidates)])
        # Most names have the words just as they were typed, and the record's own index finds those.
        in_order = [phrase(words)] if whole == list(words) and all(map(is_direct, words)) else []
        others = self._headings("author", f"({candidates} NOT {either(in_order)})")
        fitting = {heading: key for heading, key, text in others if name_fits(words, text)}
        if whole == list(words) and len(fitting) <= _FEW_HEADINGS:
            spelt_out = [quoted(key.replace("|", " ")) for key in fitting.values()]
            return _Plan([within(["author"], either(in_order + spelt_out))])
        users = _Plan([within(["author"], candidates)], rows=[self._users(self._listed(fitting))])
        return self._union([users, _Plan([within(["author"], in_order[0])])]) if in_order else users

    def _descriptor(self, query: Descriptor) -> _Plan:
        tokens = [
            quoted(CODE_MARKS["descriptor"] + literal_start(term).replace(" ", "_"))
            + ("" if is_literal(term) else "*")
            for term in query.terms
        ]
        if len(query.terms) == 1 and is_direct(query.terms[0]) and not query.exact:
            return _Plan(tokens)
        if len(query.terms) == 1 and is_literal(query.terms[0]):
            # `Mexico -- Mexico` has no other term either.
            keys = ", ".join(self._bind(f"{query.terms[0]}|" * times) for times in (1, 2, 3))
            headings = f"SELECT id FROM headings WHERE role = 'subject' AND key IN ({keys})"
        else:
            words = both(word_expression(self._catalogue, w) for term in query.terms for w in term.split())
            found = self._headings("subject", words)
            headings = self._listed(heading for heading, _key, text in found if _has_terms(query, text))
        return _Plan(tokens, rows=[self._users(headings)])

    def _where(self, table: str, condition: str) -> _Plan:
        select = f"SELECT {'DISTINCT' if table == 'copies' else ''} number FROM {table} WHERE {condition}"
        test = f"EXISTS (SELECT 1 FROM {table} WHERE +({condition}) AND number = hit.number)"
        return _Plan(rows=[_Rows(select, test)])

    def _heading(self, index: str, text: str) -> _Plan:
        if index in ("title", "shelf"):
            key = shelf_key(text) if index == "shelf" else filing_key(text)
            return self._where("briefs", f"{index} = {self._bind(key)}")
        role, filing = self._bind(index), self._bind(heading_filing(text))
        return _Plan(rows=[self._users(f"SELECT id FROM headings WHERE role = {role} AND filing = {filing}")])

    def _value(self, index: str, value: str) -> _Plan:
        truncated = value.endswith("*")
        value = value.rstrip("*")
        if index in CODE_MARKS:
            return _Plan([quoted(code_token(index, value)) + ("*" if truncated or index == "class" else "")])
        if index in ("branch", "status"):
            # A library has few of either, so they are found by leaps through the index and compared folded.
            known = self._catalogue.rows(
                f"WITH known (name) AS (SELECT min({index}) FROM copies UNION ALL"
                f" SELECT (SELECT min({index}) FROM copies WHERE {index} > name)"
                " FROM known WHERE name NOT NULL) SELECT name FROM known WHERE name NOT NULL"
            )
            pattern = fold(value) + "*" * truncated
            names = [self._bind(name) for (name,) in known if fits(pattern, fold(name))]
            return self._where("copies", f"{index} IN ({', '.join(names)})")
        column, key = "inventory_key" if index == "inventory" else "barcode", inventory_key(value)
        if truncated:
            return self._where("copies", f"{column} BETWEEN {self._bind(key)} AND {self._bind(key + LAST)}")
        serial = f" OR serial = {int(key)}" if index == "inventory" and _is_serial(key) else ""
        return self._where("copies", f"({column} = {self._bind(key)}{serial})")

    def _range(self, query: Range) -> _Plan:
        table, column = "briefs", query.index
        if column == "inventory" and all(_is_serial(end) for end in (query.low, query.high) if end):
            table, column = "copies", "serial"
        limits = [f"{column} IS NOT NULL"]
        if query.low:
            first, beyond = _extent(column, query.low)
            limits.append(f"{column} >= {self._bind(beyond if query.strict else first)}")
        if query.high:
            first, beyond = _extent(column, query.high)
            limits.append(f"{column} < {self._bind(first if query.strict else beyond)}")
        return self._where(table, " AND ".join(limits))

    def _empty(self, query: Empty) -> _Plan:
        index = query.index
        if index in WORD_INDEXES:
            return _Plan(excluded=[within(WORD_INDEXES[index], quoted(FIELD_END))])
        if index in CODE_MARKS:
            return _Plan(excluded=[quoted(CODE_MARKS[index]) + "*"])
        if index in ("year", "number", "shelf", "inventory"):
            return self._where("briefs", f"{index} IS NULL")
        if index in ("barcode", "branch", "status"):
            return self._complement(self._where("copies", f"coalesce({index}, '') != ''"))
        return _Plan(readings=[_Reading(query)])


def _has_terms(query: Descriptor, heading: str) -> bool:
    terms = subject_terms(heading)
    if not all(wanted in terms or any(fits(wanted, term) for term in terms) for wanted in query.terms):
        return False
    return not query.exact or all(any(fits(wanted, term) for wanted in query.terms) for term in terms)


def _extent(column: str, end: str) -> tuple[int, int] | tuple[str, str]:
    """The first key that belongs to one end of a range, and the first beyond it: `699` covers `699.5 M12`."""
    if column in ("year", "number", "serial"):
        return int(end), int(end) + 1
    key = re.sub(r"\W+$", "", shelf_key(end)) if column == "shelf" else filing_key(end)
    return key, key + LAST


def _is_serial(text: str) -> bool:
    return text.isdecimal() and len(text) <= 9


def _too_involved() -> AsientoError:
    return AsientoError(_("The search has too many conditions inside one another. Make it simpler."))
