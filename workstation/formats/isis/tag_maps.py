"""Tag maps: how the fields of a CDS/ISIS database that is not MARC are read."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.formats.decoding.text import read_text
from workstation.formats.isis.subfields import statements_of
from workstation.formats.mapping.roles import LOCAL, Statement, role_named
from workstation.language import _
from workstation.record.text import fold
from workstation.resources import data_path

IsisFields = Sequence[tuple[str, str]]
"""Tags without leading zeros, each with its text."""

_KEY = re.compile(r"v?0*(\d+)(\^\w)?(?: .*)?", re.IGNORECASE)
_SUBFIELD = re.compile(r"\^(.)")
# A field's name need only say which of these it is for a supplied map to be believed about the rest.
_ALIKE = (
    {"title", "other_title", "subtitle", "series", "journal", "host"},
    {"author", "body", "editor", "host_author", "institution", "meeting"},
    {"descriptor", "keyword", "place_subject", "600", "610"},
    {"extent", "pages"},
    {"note", "abstract", "505"},
    {"inventory", "barcode", "id"},
)
_ADDITIVE = ("descriptor", "keyword", "note", "url")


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
    names: Mapping[str, str] = field(default_factory=dict)
    """What the database calls its tags."""

    def named(self, names: Mapping[str, str]) -> TagMap:
        return replace(self, names=names)

    def corrected(self, corrections: Mapping[str, str]) -> TagMap:
        tags = {fold(name): tag for tag, name in self.names.items()}
        changed = _roles({tags.get(fold(key), key): role for key, role in corrections.items()})
        conditions = (
            replace(
                condition, roles={key: role for key, role in condition.roles.items() if key not in changed}
            )
            for condition in self.conditions
        )
        return replace(self, roles={**self.roles, **changed}, conditions=tuple(conditions))

    def roles_for(self, tags: Collection[str]) -> dict[str, str]:
        roles = dict(self.roles)
        for condition in self.conditions:
            if any(tag in tags for tag in condition.tags) == condition.present:
                roles |= condition.roles
        return roles

    def statements(self, fields: IsisFields) -> Iterator[Statement]:
        """Each is labelled with the tag, or tag and subfield, that gave it its role."""
        titled = False
        for role, parts, key in self._parts(fields):
            label = f"v{key} {self.names.get(key.partition('^')[0], '')}".strip()
            for statement in statements_of(role, parts, label):
                # The title is repeated for each of its languages.
                yield (
                    statement._replace(role="other_title")
                    if titled and statement.role == "title"
                    else statement
                )
                titled |= statement.role == "title"

    def title_in(self, fields: IsisFields) -> str:
        """As it was keyed, with its brackets."""
        return next((parts[0][1] for role, parts, _key in self._parts(fields) if role == "title"), "")

    def _parts(self, fields: IsisFields) -> Iterator[tuple[str, list[tuple[str, str]], str]]:
        roles = self.roles_for({tag for tag, _text in fields})
        for tag, text in sorted(fields, key=lambda field: field[0].zfill(5)):
            lead, *rest = _SUBFIELD.split(text)
            unmapped = [("", lead)] if lead.strip() else []
            for code, value in zip(map(str.lower, rest[::2]), rest[1::2], strict=True):
                if role := roles.get(f"{tag}^{code}"):
                    yield role, [("", value)], f"{tag}^{code}"
                elif value.strip():
                    unmapped.append((code, value))
            if unmapped:
                yield roles.get(tag, LOCAL), unmapped, tag

    def as_toml(self) -> str:
        import tomli_w

        content: dict[str, Any] = {"title": self.title, "tags": dict(self.roles)}
        for condition in self.conditions:
            section = content.setdefault("when" if condition.present else "unless", {})
            section[" ".join(condition.tags)] = dict(condition.roles)
        return tomli_w.dumps(content)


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


def best_map(sample: Sequence[IsisFields], named: Mapping[str, str]) -> TagMap | None:
    """The map that gives the records titles and makes most sense of the rest.

    `named` has the roles that the database's own field names suggest. They rule out a supplied map that
    they contradict, fill the gaps of one that they bear out, and otherwise are the map.
    """

    def sense(tag_map: TagMap) -> tuple[bool, int]:
        titled = points = 0
        for fields in sample:
            parts = [(role, parts[0][1]) for role, parts, _key in tag_map._parts(fields) if role != LOCAL]
            titled += any(role == "title" and any(map(str.isalpha, text)) for role, text in parts)
            points += sum(
                1 if role != "year" else 3 if re.search(r"\d{4}", text) else -1 for role, text in parts
            )
        return titled * 2 > len(sample), points

    used = {tag for fields in sample for tag, _text in fields}
    named = {tag: role for tag, role in named.items() if tag in used}
    supplied = (tag_map for tag_map in map(load_map, supplied_maps()) if _agrees(tag_map, named))
    best = max(supplied, key=sense, default=None)
    if best is None or not sense(best)[0]:
        return TagMap("", named) if "title" in named.values() else None
    listed = {
        key.partition("^")[0] for roles in (best.roles, *(c.roles for c in best.conditions)) for key in roles
    }
    given = {role for key, role in best.roles.items() if key.partition("^")[0] in used}
    gaps = {
        t: role for t, role in named.items() if t not in listed and (role not in given or role in _ADDITIVE)
    }
    return replace(best, roles={**best.roles, **gaps})


def _agrees(tag_map: TagMap, named: Mapping[str, str]) -> bool:
    pairs = [
        {role, tag_map.roles[tag]} for tag, role in named.items() if tag_map.roles.get(tag, LOCAL) != LOCAL
    ]
    alike = [len(pair) == 1 or any(pair <= kin for kin in _ALIKE) for pair in pairs]
    titles = [tag for tag, role in named.items() if role == "title"]
    knows_title = not titles or any(tag_map.roles.get(tag) in _ALIKE[0] for tag in titles)
    return knows_title and 4 * sum(alike) >= 3 * len(alike)
