"""How each column of a sheet is read: as a person said, as its exporter writes it, or as it looks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from workstation.formats.mapping.names import Habits
from workstation.formats.mapping.roles import (
    COPY_ROLES,
    IGNORE,
    LOCAL,
    NAME_ROLES,
    Statement,
    has_title,
    role_of_heading,
    roles_of_headings,
)
from workstation.formats.mapping.values import parted
from workstation.formats.source import Source
from workstation.formats.tables.exporters import Exporter, Rule, places_of
from workstation.formats.tables.headings import told_roles
from workstation.formats.tables.judging import judged_roles
from workstation.formats.tables.rows import Row
from workstation.record.stamps import HEADING, read_stamp


@dataclass(slots=True)
class SheetColumn:
    at: int
    name: str
    rule: Rule
    understood: bool
    unless: tuple[int, ...] = ()
    only: tuple[tuple[int, str], ...] = ()
    joined: tuple[int, ...] = ()
    relators: tuple[int, ...] = ()
    example: str = ""
    habits: Habits = field(default_factory=Habits)
    has_semicolons: bool = False

    @property
    def of_the_title(self) -> bool:
        """Whether rows that differ in it are different titles, and not copies of one."""
        counts_rows = self.rule.role == "id" and not self.understood
        return not counts_rows and self.rule.role not in (*COPY_ROLES, LOCAL, IGNORE)

    def learn(self, cell: str) -> None:
        self.example = self.example or cell
        if self.rule.role in NAME_ROLES and not self.rule.names:
            self.habits.learn(cell)
        elif self.rule.role == "keyword":
            self.has_semicolons = self.has_semicolons or len(parted(cell, "[;|]")) > 1

    def statements(self, cells: Sequence[str]) -> Iterator[Statement]:
        """`cells` is the whole row, at its full width."""
        rule, text = self.rule, cells[self.at]
        if any(cells[at] for at in self.unless):
            return
        for pattern, replacement in rule.replace:
            text = re.sub(pattern, replacement, text)
        text = ", ".join(filter(None, (text, *(cells[at] for at in self.joined))))
        role = "descriptor" if self.has_semicolons else rule.role
        if not all(re.fullmatch(pattern, cells[at]) for at, pattern in self.only):
            role = IGNORE if role == "series_number" else LOCAL
        if rule.parts and (found := re.fullmatch(rule.parts, text) if len(text) < 1000 else None):
            yield from (Statement(role, part, self.name) for role, part in found.groupdict().items() if part)
        elif role not in NAME_ROLES:
            yield Statement(role, text, self.name)
        else:
            relators = [relator for at in self.relators for relator in cells[at].split("|")]
            for name, relator in zip_longest(text.split("|"), relators, fillvalue=""):
                yield Statement(role, name, self.name, rule.names or self.habits.style, relator.strip())


def columns_of(
    source: Source, headings: Sequence[str], sample: Sequence[Row], exporter: Exporter | None, unaided: bool
) -> list[SheetColumn]:
    """Unless `unaided`, the headings are not trusted, and only what a person said counts."""
    told = told_roles(source, headings)
    known = [exporter.rule_for(heading) if exporter else None for heading in headings]
    roles = [LOCAL] * len(headings)
    if unaided:
        guessed = roles_of_headings(headings)
        roles = [
            found[0].role if found else guess or LOCAL for found, guess in zip(known, guessed, strict=True)
        ]
        settled = [
            said or (found[0].role if found else None) for said, found in zip(told, known, strict=True)
        ]
        values = [
            [] if settled[at] else [row.cells[at] for row in sample if at < len(row.cells)]
            for at in range(len(headings))
        ]
        roles = judged_roles(
            headings, [said or role for said, role in zip(settled, roles, strict=True)], values
        )
    columns = []
    for at, (heading, said, found, role) in enumerate(zip(headings, told, known, roles, strict=True)):
        name = heading or str(at + 1)
        if heading == HEADING and any(read_stamp(row.cells[at]) for row in sample if at < len(row.cells)):
            columns.append(SheetColumn(at, name, Rule(IGNORE), True))
        elif role == "title" and not said and has_title(told):
            columns.append(SheetColumn(at, name, Rule(LOCAL), False))
        elif found and said in (None, found[0].role) and not places_of(found[0].unless_present, headings):
            columns.append(_exported(at, name, *found, headings, told))
        else:
            understood = bool(said or found) or (
                role != LOCAL and (role != "id" or bool(role_of_heading(heading)))
            )
            columns.append(SheetColumn(at, name, Rule(said or role), understood))
    return columns


def _exported(
    at: int, name: str, rule: Rule, star: str, headings: Sequence[str], told: Sequence[str | None]
) -> SheetColumn:
    # A column that a person has given another role no longer stands in for this one.
    unless = tuple(other for other in places_of(rule.unless, headings) if told[other] in (None, rule.role))
    only = tuple((other, shape) for named, shape in rule.only.items() for other in places_of(named, headings))
    joined, relators = (places_of(listed, headings, star) for listed in (rule.joined, rule.relators))
    return SheetColumn(at, name, rule, True, unless, only, joined, relators)
