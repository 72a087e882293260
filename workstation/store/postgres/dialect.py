"""The store's portable SQL, as PostgreSQL wants it.

Values are written into the statement as literals. Many statements can then travel as one message, and the
server takes a value's type from where it stands, as SQLite does.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count
from operator import add
from typing import Any, NamedTuple

from workstation.store.engine import Parameters
from workstation.store.postgres.prepared import Prepared
from workstation.store.postgres.texts import Texts

_MARK = r"\?|(?<![:\w]):[a-z_]\w*"
_PIECES = re.compile(
    r"'[^']*'|/\*.*?\*/"
    rf"|(?P<among>(?:NOT\s+)?IN) \(SELECT value FROM listed\((?P<members>{_MARK})\)\)"
    rf"|\blisted\((?P<table>{_MARK})\)(?: AS (?P<alias>\w+))?"
    rf"|(?P<value>{_MARK})"
)
_COMPARED = re.compile(r"(\w+) (?:[<>!]?=|[<>]) $")
_INSERT = re.compile(
    r'INSERT INTO "?(?P<table>\w+)"? (?:\((?P<columns>[\w, ]+)\) )?VALUES (?P<row>\([^()]*\))(?P<rest>.*)',
    re.S,
)
_CHANGE = re.compile(r"(?P<head>UPDATE \w+ SET [^()']*?|DELETE FROM \w+) WHERE (?P<rest>[^()']*)")


class _Slot(NamedTuple):
    key: int | str
    form: str
    """`value`, `members` or `table`."""
    column: str = ""
    """What it is compared with or stored in, where the statement shows that."""


@lru_cache(maxsize=1024)
def _parsed(sql: str) -> tuple[list[str], list[_Slot]]:
    """The text around the parameters, and the parameters."""
    texts, slots, end, places = [""], [], 0, count()
    for found in _PIECES.finditer(sql):
        if not (mark := found["value"] or found["members"] or found["table"]):
            continue
        texts[-1] += sql[end : found.start()]
        end, key, after = found.end(), next(places) if mark == "?" else mark[1:], ""
        if found["members"]:
            texts[-1] += "= ANY (" if found["among"] == "IN" else "<> ALL ("
            slot, after = _Slot(key, "members"), ")"
        elif found["table"]:
            texts[-1] += "unnest("
            slot, after = _Slot(key, "table"), f") AS {found['alias'] or 'listed'} (value)"
        else:
            compared = _COMPARED.search(texts[-1])
            slot = _Slot(key, "value", compared[1] if compared else "")
            # Otherwise the server's locale would say what a capital is.
            after = ' COLLATE "C"' if texts[-1].endswith(("lower(", "upper(")) else ""
        slots.append(slot)
        texts.append(after)
    texts[-1] += sql[end:]
    return texts, slots


class Dialect:
    def __init__(self, texts: Texts, tables: Mapping[str, Sequence[str]]) -> None:
        self._texts, self._tables = texts, tables

    def statement(self, sql: str, parameters: Parameters) -> str:
        if insert := _INSERT.fullmatch(sql):
            return self._filled(sql, parameters, self._columns(insert))
        return self._filled(sql, parameters)

    def prepared(self, sql: str, parameters: Parameters) -> Prepared:
        texts, literals = self._pieces(sql, parameters)
        return Prepared(_woven(texts, [f"${n + 1}" for n in range(len(literals))]), tuple(literals))

    def statements(self, sql: str, rows: Sequence[Parameters]) -> Iterator[str]:
        """One for all the rows, where that does the same as one for each."""
        if len(rows) > 1 and not isinstance(rows[0], Mapping):
            listed: Sequence[Any] = rows
            insert, change = _INSERT.fullmatch(sql), _CHANGE.fullmatch(sql)
            if insert and _are_apart(insert, self._columns(insert), listed):
                columns = self._columns(insert)
                values = ",".join([self._filled(insert["row"], row, columns) for row in rows])
                yield f"{sql[: insert.start('row')]}{values}{insert['rest']}"
                return
            if change and (joined := self._joined(change, listed)):
                yield joined
                return
        yield from (self.statement(sql, row) for row in rows)

    def _columns(self, insert: re.Match[str]) -> list[str]:
        """The column that each parameter of the row goes into."""
        named = insert["columns"].split(", ") if insert["columns"] else self._tables.get(insert["table"], ())
        given = insert["row"][1:-1].split(",")
        return [column for column, value in zip(named, given, strict=False) if re.search(_MARK, value)]

    def _joined(self, change: re.Match[str], rows: Sequence[Sequence[Any]]) -> str | None:
        set_values, columns = change["head"].count("?"), list(zip(*rows, strict=True))
        # A join changes a row once, however often it is named; and a column of NULLs has no type.
        if len({tuple(row[set_values:]) for row in rows}) < len(rows) or any(
            all(value is None for value in column) for column in columns
        ):
            return None
        slots, places = _parsed(change[0])[1], count()
        row = f"({', '.join('?' * len(slots))})"
        values = ",".join([self._filled(row, each, [slot.column for slot in slots]) for each in rows])
        head, rest = (
            re.sub(r"\?", lambda _mark: f"given.column{next(places) + 1}", part) for part in change.groups()
        )
        return f"{head} {'FROM' if head[0] == 'U' else 'USING'} (VALUES {values}) AS given WHERE {rest}"

    def _filled(self, sql: str, parameters: Any, columns: Sequence[str] = ()) -> str:
        return _woven(*self._pieces(sql, parameters, columns))

    def _pieces(self, sql: str, parameters: Any, columns: Sequence[str] = ()) -> tuple[list[str], list[str]]:
        """The text before, between and after the literals, and the literals."""
        texts, slots = _parsed(sql)
        tables = [parameters[slot.key] for slot in slots if slot.form == "table"]
        if tables and not any(value is not None for table in tables for value in table):
            # An empty list has no type, and a bare NULL suits any.
            texts = [
                re.sub(r"(?<!\()\b(?:\w+\.)?value\b|(?<=\()value\b(?!\))", "NULL", text) for text in texts
            ]
        literals = []
        for place, (key, form, column) in enumerate(slots):
            value = parameters[key]
            if form == "value":
                literals.append(self._literal(value, columns[place] if place < len(columns) else column))
                continue
            literals.append(self._array(value or (), keys=True))
            if form == "table":
                textual = any(isinstance(member, str) for member in value)
                cast = '::text[] COLLATE "C"' if textual else "::bigint[]"
                texts = [*texts[: place + 1], cast + texts[place + 1], *texts[place + 2 :]]
        return texts, literals

    def _literal(self, value: Any, column: str) -> str:
        if isinstance(value, str):
            return quoted(self._texts.stored(value, column))
        if value is None:
            return "NULL"
        if isinstance(value, int):
            return f"{value:d}" if value >= 0 else f"({value:d})"
        if isinstance(value, bytes):
            return f"'\\x{value.hex()}'::bytea"
        return f"'{value!r}'::float8" if isinstance(value, float) else self._array(value, keys=False)

    def _array(self, values: Iterable[Any], keys: bool) -> str:
        stored = self._texts.key if keys else self._texts.stored
        members = [
            '"' + stored(value).replace("\\", "\\\\").replace('"', '\\"') + '"'
            if isinstance(value, str)
            else "NULL"
            if value is None
            else str(value + 0)
            for value in values
        ]
        return quoted(f"{{{','.join(members)}}}")


def _woven(texts: Sequence[str], between: Sequence[str]) -> str:
    return "".join(map(add, texts, between, strict=False)) + texts[-1]


def _are_apart(insert: re.Match[str], columns: Sequence[str], rows: Collection[Sequence[Any]]) -> bool:
    """Whether no two rows of an insert can update the same row, which one statement may not do."""
    if re.search(_MARK, insert["rest"]):
        return False
    if "DO UPDATE" not in insert["rest"]:
        return True
    by_first = bool(columns) and f"ON CONFLICT ({columns[0]})" in insert["rest"]
    return by_first and len({row[0] for row in rows}) == len(rows)


def quoted(text: str) -> str:
    """Every link sets `standard_conforming_strings` and UTF-8, under which only the quote is special."""
    return "'" + text.replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
