"""The conversion table, `data/maps/unimarc.toml`, and making a MARC 21 field by one of its lines."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from workstation.resources import data_path

Subfields = list[tuple[str, str]]

_JOINED = "+"
_MARKS = {"": "", ",": ",", ".": ".", "(": ""}


class Rule(NamedTuple):
    steps: dict[str, tuple[str, str]]
    """For each UNIMARC subfield, the ISBD mark that goes before it and its MARC 21 code."""
    repeatable: str

    def knows(self, subfields: Subfields) -> bool:
        return all(code in self.steps for code, _text in subfields)

    def applied(self, subfields: Iterable[tuple[str, str]]) -> Subfields:
        made: Subfields = []
        for code, text in subfields:
            if code not in self.steps:
                continue
            mark, target = self.steps[code]
            if mark == "(" and not text.startswith("("):
                text = f"({text})"
            if not made:
                made.append((target.replace(_JOINED, "a"), text))
                continue
            last, before = made[-1]
            if target in "0259":
                made.append((target, text))
                continue
            if mark == ":" and before.endswith(")") and last in "nd":
                # The number, date and place of a meeting share one pair of brackets.
                before, text = before[:-1], f"{text})"
            if mark and mark != "(":
                # Some libraries key the punctuation that UNIMARC leaves to the program.
                before, text = re.sub(r"\s*[,:;/=]$", "", before), re.sub(r"^[:;/=+]\s+", "", text)
                before += "" if before.endswith(mark) else _MARKS.get(mark, f" {mark}")
            taken = any(target == other for other, _text in made) and target not in self.repeatable
            if target == _JOINED or taken:
                made[-1] = (last, f"{before} {text}")
            else:
                made[-1:] = [(last, before), (target, text)]
        return made


@cache
def table() -> dict[str, Any]:
    return tomllib.loads(data_path("maps", "unimarc.toml").read_text(encoding="utf-8"))


@cache
def rule(*lines: str) -> Rule:
    """The subfields of one or more lines of the table, taken together."""
    parts = [line.partition("|") for line in lines]
    steps = {step[0]: (step[1:-1], step[-1]) for listed, _bar, _codes in parts for step in listed.split()}
    return Rule(steps, "".join(codes.strip() for _listed, _bar, codes in parts))
