"""Reading the indented text of data/marc21 into plain values. Each file explains its own form."""

import copy
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from workstation.errors import AsientoError
from workstation.language import _

_UNDEFINED = "Undefined"
_INDICATORS = ("first", "second")
_BARE_CODES = re.compile(r"\$\w\+?( \$\w\+?)*")


class _Line(NamedTuple):
    place: str
    word: str
    rest: str
    under: list[_Line]


def read_definitions(fields: Path, positions: Path, spanish: Path) -> dict[str, Any]:
    pairs = (text.partition(" = ") for _number, text in _lines(spanish))
    return {
        "fields": _fields(_outline(fields)),
        "positions": _positions(_outline(positions)),
        "spanish": {english.strip(): translated.strip() for english, _equals, translated in pairs},
    }


def _lines(path: Path) -> Iterator[tuple[int, str]]:
    for number, text in enumerate(path.read_text(encoding="utf-8-sig", errors="replace").splitlines(), 1):
        if text.strip() and not text.lstrip().startswith(";"):
            yield number, text.expandtabs(2)


def _outline(path: Path) -> list[_Line]:
    top: list[_Line] = []
    open_lists = [(-1, top)]
    for number, text in _lines(path):
        indent = len(text) - len(text.lstrip())
        while open_lists[-1][0] >= indent:
            open_lists.pop()
        word, _space, rest = text.strip().partition(" ")
        line = _Line(f"{path}:{number}", word, rest.strip(), [])
        open_lists[-1][1].append(line)
        open_lists.append((indent, line.under))
    return top


@contextmanager
def _reading(line: _Line) -> Iterator[None]:
    try:
        yield
    except (LookupError, ValueError) as error:
        raise AsientoError(
            _("{place}: the line “{line}” is not understood.").format(
                place=line.place, line=f"{line.word} {line.rest}".strip()
            )
        ) from error


def _fields(lines: list[_Line]) -> dict[str, Any]:
    control = {line.word[1:]: line.rest for head in lines if head.word == "control" for line in head.under}
    fields: dict[str, Any] = {}
    for head in (line for line in lines if line.word != "control"):
        blank = (_UNDEFINED, {" ": _UNDEFINED}, ())
        field: dict[str, Any] = {"indicators": [blank, blank], "subfields": {}, "old": ""}
        for line in head.under:
            with _reading(line):
                if line.word == "like":
                    field = copy.deepcopy(fields[line.rest])
                elif line.word == "obsolete":
                    field["old"] = "".join(line.rest.replace("$", "").split())
                elif _BARE_CODES.fullmatch(codes := f"{line.word} {line.rest}".strip()):
                    field["subfields"] |= {code[1]: (control[code[1]], "+" in code) for code in codes.split()}
                elif _BARE_CODES.fullmatch(line.word):
                    field["subfields"][line.word[1]] = (line.rest, "+" in line.word)
                else:
                    field["indicators"][_INDICATORS.index(line.word)] = (line.rest, *_codes(line.under))
        in_order = sorted(field["subfields"].items(), key=lambda item: (item[0].isdigit(), item[0]))
        fields[head.word.rstrip("+")] = field | {
            "name": head.rest.removeprefix("obsolete "),
            "obsolete": head.rest.startswith("obsolete "),
            "repeatable": head.word.endswith("+"),
            "subfields": dict(in_order),
        }
    return fields


def _codes(lines: list[_Line]) -> tuple[dict[str, str], list[str]]:
    """The codes with their names, and the obsolete codes."""
    values: dict[str, str] = {}
    obsolete = []
    for line in lines:
        if line.word == "obsolete":
            obsolete += [code.replace("#", " ") for code in line.rest.split()]
        elif span := re.fullmatch(r"(\d)-(\d)", line.word):
            values |= {str(digit): line.rest for digit in range(int(span[1]), int(span[2]) + 1)}
        elif line.word not in ("pattern", "list"):
            values[line.word.replace("#", " ")] = line.rest
    return values, obsolete


def _positions(lines: list[_Line]) -> dict[str, Any]:
    blocks: dict[str, dict[str, Any]] = {}
    for head in lines:
        block = blocks[f"{head.word} {head.rest}".strip()] = {}
        for line in head.under:
            label = line.word.rstrip("+")
            with _reading(line):
                if line.rest.startswith("like "):
                    block[label] = blocks[f"{head.word} {line.rest.removeprefix('like ')}"][label]
                    continue
                values, obsolete = _codes(line.under)
                said = {under.word: under.rest for under in line.under}
                block[label] = {
                    "start": int(label[:2]),
                    "end": int(label[-2:]) + 1,
                    "name": line.rest,
                    "several": line.word.endswith("+"),
                    "values": values,
                    "obsolete": obsolete,
                    "pattern": said.get("pattern", "").replace("#", " "),
                    "list": said.get("list", ""),
                }
    return blocks
