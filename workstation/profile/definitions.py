"""What MARC 21 defines for a bibliographic record, read from data/marc21, with names in both languages."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from workstation.profile.outline import read_definitions
from workstation.profile.worksheet import Wording
from workstation.record.marc import BOOK_LEADER
from workstation.resources import compiled, data_path

CODED_TAGS = ("LDR", "006", "007", "008")

_MATERIALS = {
    "a": "books", "t": "books", "s": "serials", "m": "computer", "p": "mixed",
    **dict.fromkeys("ef", "maps"), **dict.fromkeys("cdij", "music"), **dict.fromkeys("gkor", "visual"),
}  # fmt: skip
_008_IN_006 = 17


@dataclass(frozen=True, slots=True)
class Indicator:
    name: Wording
    values: Mapping[str, Wording]
    obsolete: str


@dataclass(frozen=True, slots=True)
class Subfield:
    code: str
    name: Wording
    repeatable: bool


@dataclass(frozen=True, slots=True)
class FieldDefinition:
    tag: str
    name: Wording
    repeatable: bool
    obsolete: bool
    indicators: tuple[Indicator, Indicator]
    subfields: Mapping[str, Subfield]
    """Empty for a control field, and for an obsolete field that is known only by name."""
    obsolete_subfields: str


@dataclass(frozen=True, slots=True, eq=False)
class Position:
    start: int
    end: int
    name: Wording
    values: Mapping[str, Wording]
    several: bool
    """Whether it holds several one-character codes."""
    obsolete: tuple[str, ...]
    pattern: str
    code_list: str

    @property
    def label(self) -> str:
        return f"{self.start:02}" if self.end == self.start + 1 else f"{self.start:02}-{self.end - 1:02}"

    def meaning(self, text: str) -> str:
        """What these characters stand for; empty when they are not a code."""
        if self.code_list and text.strip():
            from workstation.profile.codes import code_list

            listed = code_list(self.code_list).get(text.strip())
            return listed.name if listed else ""
        codes = (text.replace(" ", "") or " ") if self.several else [text]
        return ", ".join(str(self.values[code]) for code in codes if code in self.values)


@cache
def _read() -> dict[str, Any]:
    sources = [data_path("marc21", f"{name}.txt") for name in ("fields", "positions", "spanish")]
    return compiled("marc21", sources, lambda: read_definitions(*sources))


def _name(english: str) -> Wording:
    return Wording(english, _read()["spanish"].get(english, english))


def _names(values: Mapping[str, str]) -> dict[str, Wording]:
    return {code: _name(name) for code, name in values.items()}


@cache
def all_tags(*, obsolete: bool = False) -> tuple[str, ...]:
    """The tags in use, or else the obsolete ones."""
    return tuple(
        tag for tag, raw in _read()["fields"].items() if tag != "LDR" and raw["obsolete"] == obsolete
    )


@cache
def unrepeatable_tags() -> tuple[str, ...]:
    return tuple(tag for tag in all_tags() if not _read()["fields"][tag]["repeatable"])


@lru_cache(maxsize=2000)
def field_definition(tag: str) -> FieldDefinition | None:
    raw = _read()["fields"].get(tag)
    if raw is None:
        return None
    first, second = (
        Indicator(_name(name), _names(values), "".join(old)) for name, values, old in raw["indicators"]
    )
    subfields = {code: Subfield(code, _name(name), more) for code, (name, more) in raw["subfields"].items()}
    return FieldDefinition(
        tag, _name(raw["name"]), raw["repeatable"], raw["obsolete"], (first, second), subfields, raw["old"]
    )


def tag_name(tag: str) -> str:
    definition = field_definition(tag)
    return str(definition.name) if definition else ""


def subfield_name(tag: str, code: str) -> str:
    definition = field_definition(tag)
    return str(definition.subfields[code].name) if definition and code in definition.subfields else ""


def material(leader: str) -> str:
    """Which meaning 008/18-34 has; empty when the leader does not tell."""
    if leader[6:7] == "a" and leader[7:8] in ("b", "i", "s"):
        return "serials"
    return "" if leader[6:7] == "s" else _MATERIALS.get(leader[6:7], "")


def variant(tag: str, content: str, leader: str) -> str:
    """The material, or for 007 the category, that decides what a coded field's positions are."""
    if tag == "008":
        return material(leader)
    return {"006": _MATERIALS.get(content[:1], ""), "007": content[:1]}.get(tag, "")


def coded_variants() -> list[tuple[str, str]]:
    """Each coded field with each material or category that has positions of its own."""
    return [(block[:3], block[4:]) for block in _read()["positions"]]


def positions(tag: str, content: str = "", leader: str = BOOK_LEADER) -> tuple[Position, ...]:
    """The defined positions of the leader, a 006, a 007 or a 008."""
    return variant_positions(tag, variant(tag, content, leader))


@lru_cache(maxsize=200)
def variant_positions(tag: str, kind: str) -> tuple[Position, ...]:
    blocks = _read()["positions"]
    source, shift = ("008", _008_IN_006) if tag == "006" else (tag, 0)
    found = [_position(raw, 0) for raw in blocks.get(tag, {}).values()]
    found += [_position(raw, shift) for raw in blocks.get(f"{source} {kind}", {}).values()]
    return tuple(sorted(found, key=lambda position: position.start))


def _position(raw: Mapping[str, Any], shift: int) -> Position:
    return Position(
        raw["start"] - shift,
        raw["end"] - shift,
        _name(raw["name"]),
        _names(raw["values"]),
        raw["several"],
        tuple(raw["obsolete"]),
        raw["pattern"],
        raw["list"],
    )
