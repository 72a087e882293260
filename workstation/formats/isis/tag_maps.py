"""Tag maps: how the fields of a CDS/ISIS database that is not MARC are read."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.formats.decoding.text import read_text
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement, marc_place, role_named
from workstation.language import _
from workstation.resources import data_path

IsisFields = Sequence[tuple[str, str]]
"""Tags without leading zeros, each with its text."""

_KEY = re.compile(r"v?0*(\d+)(\^\w)?", re.IGNORECASE)
_SUBFIELD = re.compile(r"\^(.)")
_NAMES = ("author", "editor", "translator", "host_author")


@dataclass(frozen=True, slots=True)
class Condition:
    tags: tuple[str, ...]
    present: bool
    """Whether it holds when one of the tags is present, or when none is."""
    roles: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class TagMap:
    title: str
    roles: Mapping[str, str]
    conditions: tuple[Condition, ...] = ()

    def corrected(self, corrections: Mapping[str, str]) -> "TagMap":
        changed = _roles(corrections)
        conditions = (
            replace(
                condition, roles={key: role for key, role in condition.roles.items() if key not in changed}
            )
            for condition in self.conditions
        )
        return TagMap(self.title, {**self.roles, **changed}, tuple(conditions))

    def roles_for(self, tags: Collection[str]) -> dict[str, str]:
        roles = dict(self.roles)
        for condition in self.conditions:
            if any(tag in tags for tag in condition.tags) == condition.present:
                roles |= condition.roles
        return roles

    def statements(self, fields: IsisFields) -> Iterator[Statement]:
        """Each is labelled with the tag, or tag and subfield, that gave it its role."""
        roles = self.roles_for({tag for tag, _text in fields})
        for tag, text in sorted(fields, key=lambda field: field[0].zfill(5)):
            lead, *rest = _SUBFIELD.split(text)
            unmapped = [("", lead)] if lead.strip() else []
            for code, value in zip(map(str.lower, rest[::2]), rest[1::2], strict=True):
                if role := roles.get(f"{tag}^{code}"):
                    yield Statement(role, value, f"v{tag}^{code}")
                else:
                    unmapped.append((code, value))
            if unmapped:
                yield from _whole_field(roles.get(tag, LOCAL), tag, unmapped)

    def as_toml(self) -> str:
        import tomli_w

        content: dict[str, Any] = {"title": self.title, "tags": dict(self.roles)}
        for condition in self.conditions:
            section = content.setdefault("when" if condition.present else "unless", {})
            section[" ".join(condition.tags)] = dict(condition.roles)
        return tomli_w.dumps(content)


def _whole_field(role: str, tag: str, parts: list[tuple[str, str]]) -> Iterator[Statement]:
    label = f"v{tag}"
    codes = "".join(code for code, _value in parts)
    texts = [value.strip() for _code, value in parts]
    if role in (LOCAL, IGNORE):
        yield Statement(role, _as_typed(parts), label)
    elif (place := marc_place(role)) and not place.codes and codes:
        yield Statement(role, "".join(f"${code or 'a'}{value}" for code, value in parts), label)
    elif role in ("descriptor", "place_subject"):
        yield Statement(role, " -- ".join(texts), label)
    elif role in _NAMES and codes == "ab":
        yield Statement(role, ", ".join(texts), label)
    elif role in ("call_number", "extent", "meeting", "body", "note") or (role, codes) == ("series", "a"):
        yield Statement(role, " ".join(texts), label)
    elif role == "pages" and codes == "fl":
        yield Statement(role, "-".join(texts), label)
    elif role == "series":
        yield Statement(role, " ; ".join(texts), label)
    else:
        # The other subfields say something about the value, such as its language or an author's affiliation.
        yield Statement(role, texts[0], label)
        if parts[1:]:
            yield Statement(LOCAL, _as_typed(parts[1:]), label)


def _as_typed(parts: list[tuple[str, str]]) -> str:
    return "".join(f"^{code}{value}" if code else value for code, value in parts)


def supplied_maps() -> list[str]:
    return sorted(path.stem for path in data_path("maps", "isis").glob("*.toml"))


def load_map(name: str) -> TagMap:
    """A supplied map by its name, or a map file."""
    supplied = name.lower() in supplied_maps()
    path = data_path("maps", "isis", f"{name.lower()}.toml") if supplied else Path(name).expanduser()
    try:
        content = tomllib.loads(read_text(path))
        conditions = tuple(
            Condition(tuple(map(_key, tags.split())), word == "when", _roles(roles))
            for word in ("when", "unless")
            for tags, roles in content.get(word, {}).items()
        )
        return TagMap(str(content.get("title", path.stem)), _roles(content["tags"]), conditions)
    except tomllib.TOMLDecodeError as error:
        raise AsientoError(f"{path}: {error}") from error
    except (KeyError, AttributeError) as error:
        raise AsientoError(
            _('{path} needs a [tags] table of lines like 18 = "title".').format(path=path)
        ) from error


def _roles(table: Mapping[str, str]) -> dict[str, str]:
    return {_key(key): role_named(role) for key, role in table.items()}


def _key(written: str) -> str:
    if found := _KEY.fullmatch(written.strip()):
        return found[1] + (found[2] or "").lower()
    raise AsientoError(_("“{name}” is not a CDS/ISIS tag, such as 18 or 26^a.").format(name=written))


def best_map(sample: Sequence[IsisFields]) -> TagMap | None:
    """The supplied map that gives the records titles and makes most sense of the rest."""

    def sense(tag_map: TagMap) -> tuple[bool, int]:
        titled = points = 0
        for fields in sample:
            statements = [statement for statement in tag_map.statements(fields) if statement.role != LOCAL]
            titled += any(statement.role == "title" for statement in statements)
            for role, text, _label in statements:
                points += 1 if role != "year" else 3 if re.search(r"\d{4}", text) else -1
        return titled * 2 > len(sample), points

    best = max(map(load_map, supplied_maps()), key=sense)
    return best if sense(best)[0] else None
