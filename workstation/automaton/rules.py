"""The rules in data/patterns: each a pattern, the place it applies to, and what to say when it fails."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, Literal

from workstation.automaton.alphabet import Alphabet
from workstation.automaton.patterns import compile_pattern, compile_words
from workstation.automaton.table import Table
from workstation.errors import AsientoError
from workstation.language import _
from workstation.profile.worksheet import Wording
from workstation.resources import compiled, data_path

_PART = re.compile(r"\{([a-z][a-z-]*)\}")
_OF_WORDS = ("record", "subfields")
_COMPILER = [
    Path(__file__).with_name(f"{name}.py") for name in ("alphabet", "syntax", "patterns", "connected")
]


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    family: str
    """The file it is in: record, subfields, content or tagged."""
    pattern: str
    code: str = ""
    severity: Literal["error", "warning", "note"] = "error"
    en: str = ""
    es: str = ""
    where: str = ""
    before: str = ""
    types: str = ""
    worksheets: str = ""
    punctuation: str = ""
    only: str = ""
    unless: str = ""
    check: str = ""
    list: str = ""
    fix: str = ""

    @cached_property
    def table(self) -> Table:
        compiler = compile_words if self.family in _OF_WORDS else compile_pattern
        source = data_path("patterns", f"{self.family}.toml")
        return kept(f"{self.family}-{self.name}", [source], lambda: compiler(self.pattern))

    @property
    def wording(self) -> Wording:
        return Wording(self.en, self.es)


def kept(name: str, sources: list[Path], build: Callable[[], Table]) -> Table:
    """A table that is compiled again only when its sources, or the compiler, have changed."""

    def plain() -> tuple[Any, ...]:
        table = build()
        return table.alphabet.columns, table.alphabet.words, table.rows, table.finals, table.settled

    columns, words, *rest = compiled(f"table-{name}", [*sources, *_COMPILER], plain)
    return Table(Alphabet(columns, words), *rest)


@cache
def pattern_file(family: str) -> dict[str, Any]:
    path = data_path("patterns", f"{family}.toml")

    def read() -> dict[str, Any]:
        import tomllib

        try:
            return tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except ValueError as error:
            raise AsientoError(f"{path}: {error}") from error

    return compiled(f"patterns-{family}", [path], read)


@cache
def rules(family: str) -> dict[str, Rule]:
    given = pattern_file(family)

    def expanded(pattern: str) -> str:
        return _PART.sub(lambda part: f"(?:{expanded(given['parts'][part[1]])})", pattern)

    found = {}
    for name, keys in given["rule"].items():
        try:
            found[name] = Rule(name, family, **{**keys, "pattern": expanded(keys["pattern"])})
            if found[name].severity not in ("error", "warning", "note"):
                raise KeyError(found[name].severity)
        except (KeyError, TypeError, RecursionError) as error:
            raise AsientoError(
                _("Rule {name} in {path} is not understood: {reason}.").format(
                    name=name, path=data_path("patterns", f"{family}.toml"), reason=error
                )
            ) from error
    return found


@lru_cache(maxsize=2000)
def rules_for(family: str, tag: str) -> tuple[tuple[Rule, str], ...]:
    """The rules that name this tag, each with what follows the tag there: `$ab`, `/06-14` or nothing."""
    return tuple(
        (rule, place[3:])
        for rule in rules(family).values()
        for place in (rule.where or rule.before).split()
        if all(wanted in ("X", digit) for wanted, digit in zip(place[:3], tag, strict=False))
    )
