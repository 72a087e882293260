"""The programs whose spreadsheets we know by their headings, as data/maps/exporters describes them."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from workstation.formats.mapping.roles import has_title, role_of_heading
from workstation.formats.tables.rows import Row
from workstation.record.text import words
from workstation.resources import compiled, data_path


@dataclass(frozen=True, slots=True)
class Rule:
    """How one column is read. The README beside the exporters explains each part."""

    role: str
    unless: str = ""
    unless_present: str = ""
    only: Mapping[str, str] = field(default_factory=dict)
    replace: Sequence[Sequence[str]] = ()
    parts: str = ""
    joined: str = ""
    relators: str = ""
    names: str = ""


@dataclass(frozen=True, slots=True)
class Exporter:
    title: str
    signs: tuple[tuple[str, ...], ...]
    rules: Mapping[str, Rule]
    headless: Sequence[Mapping[str, Any]]
    stacked: Sequence[str]
    backslashes: bool

    def rule_for(self, heading: str) -> tuple[Rule, str] | None:
        """With what a `*` stood for."""
        key = key_of(heading)
        if key in self.rules:
            return self.rules[key], ""
        stems = [known[:-1] for known in self.rules if known.endswith("*") and key.startswith(known[:-1])]
        stem = max(stems, key=len, default="")
        return (self.rules[stem + "*"], key.removeprefix(stem)) if stem else None

    def wrote(self, keys: set[str]) -> bool:
        return any(all(_among(sign, keys) for sign in signs) for signs in self.signs)


def key_of(heading: str) -> str:
    return "".join(words(heading[:80]))


def _keys(listed: str) -> tuple[str, ...]:
    return tuple(
        key_of(name) + "*" * name.rstrip().endswith("*") for name in listed.split(";") if name.strip()
    )


def _among(key: str, keys: set[str]) -> bool:
    return any(other.startswith(key[:-1]) for other in keys) if key.endswith("*") else key in keys


def places_of(listed: str, headings: Sequence[str], star: str = "") -> tuple[int, ...]:
    """Where the columns that a rule names stand."""
    wanted = [key.replace("*", star or "*") for key in _keys(listed)]
    return tuple(
        at for key in wanted for at, heading in enumerate(headings) if _among(key, {key_of(heading)})
    )


@cache
def exporters() -> list[Exporter]:
    paths = sorted(data_path("maps", "exporters").glob("*.toml"))
    return [
        _exporter(described)
        for described in compiled(
            "exporters", paths, lambda: [tomllib.loads(p.read_text("utf-8")) for p in paths]
        )
    ]


def _exporter(described: dict[str, Any]) -> Exporter:
    rules = {key: Rule(role) for role, listed in described["roles"].items() for key in _keys(listed)}
    rules |= {key: Rule(**rule) for listed, rule in described["columns"].items() for key in _keys(listed)}
    signs = tuple(map(_keys, described["signs"]))
    headless, stacked = described.get("headless", ()), described.get("stacked", ())
    return Exporter(described["title"], signs, rules, headless, stacked, described.get("backslashes", False))


def exporter_of(headings: Sequence[str]) -> Exporter | None:
    """Of those whose signs the row has, the one that knows most of its headings."""
    keys = set(map(key_of, headings[:200]))
    signed = [exporter for exporter in exporters() if exporter.wrote(keys)] if headings[1:] else []
    best = max(signed, key=lambda exporter: len(keys.intersection(exporter.rules)), default=None)
    # A row of data may name a database too, but has no heading for the title.
    if best and has_title(
        [found[0].role if (found := best.rule_for(h)) else role_of_heading(h) for h in headings]
    ):
        return best
    return None


def missing_headings(rows: Sequence[Row]) -> list[str]:
    """Those of the export that these rows have the shape of, if it is one written without headings."""
    for layout in (layout for exporter in exporters() for layout in exporter.headless):
        headings = [heading.strip() for heading in layout["headings"].split(";")]
        named = [dict(zip(headings, row.cells, strict=False)) for row in rows]
        fitting = [
            cells
            for row, cells in zip(rows, named, strict=True)
            if len(row.cells) <= len(headings)
            and all(re.fullmatch(shape, cells.get(name, "")) for name, shape in layout["shapes"].items())
        ]
        shown = any(cells.get(name) for cells in fitting for name in layout["shapes"])
        if shown and len(fitting) > len(rows) * 0.8:
            return headings
    return []


def stacked_by(rows: Sequence[Row]) -> Exporter | None:
    """The exporter that wrote these rows, if each is a label and the values of one field."""
    labels = [row.cells[0] for row in rows]
    for exporter in exporters():
        opening, *others = exporter.stacked or [""]
        opens = any(row.cells[0] == opening and len(row.cells) == 2 for row in rows)
        if opens and not set(others).isdisjoint(labels):
            return exporter
    return None


def unstacked(rows: Iterable[Row], opening: str) -> Iterator[Row]:
    """The headings, then a row for each record."""
    records: list[tuple[int, dict[str, str]]] = []
    for number, (label, *values), _fault in rows:
        if label == opening:
            records.append((number, {}))
        if records:
            fields = records[-1][1]
            fields[label] = "; ".join(filter(None, (fields.get(label), *values)))
    headings = list(dict.fromkeys(label for _number, fields in records for label in fields))
    yield Row(0, headings)
    yield from (Row(number, [fields.get(label, "") for label in headings]) for number, fields in records)
