"""How one record names another: a part its host or set, and a set its parts. Both ends give the same keys."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.record.text import fold

Direction = Literal["whole", "part"]

LINK_TAGS: dict[str, Direction] = {
    **dict.fromkeys(("760", "773", "440", "490", "800", "810", "811", "830"), "whole"),
    **dict.fromkeys(("762", "774"), "part"),
}
_SHARED_NUMBER = re.compile(r"\((OCoLC|DLC)\)\s*(?:oc[mn]|on)?0*(.*)", re.IGNORECASE)
_SEVERAL_VOLUMES = re.compile(r"\b(?:[2-9]|\d\d+) (?:v|vols?|volumes|volumenes|t|tomos)\b")
_ONE_VOLUME = re.compile(r" \(?(?:tomo|t|volumen|volume|vol|v)\.? (?:\d{1,3}|[ivx]+)\b", re.IGNORECASE)


class Link(NamedTuple):
    direction: Direction
    """What the other record is to this one."""
    keys: tuple[str, ...]
    title: str
    numbers: tuple[str, ...] = ()
    """Control numbers and standard numbers, as they can be searched for."""


def links(record: Record) -> list[Link]:
    found = [_link(field) for field in record.fields if field.tag in LINK_TAGS]
    if whole := _title_of_set(record.first("245")):
        found.append(Link("whole", (_work_key(_main_author(record), whole, "set"),), whole))
    return found


def _title_of_set(title: Field | None) -> str:
    """The volume belongs in $n or $p, but is often keyed as part of the title or the subtitle."""
    if title is None:
        return ""
    if title.values("np"):
        return title.get("a")
    volume = _ONE_VOLUME.search(" ".join(title.values("ab")))
    return title.get("a")[: volume.start()] if volume else ""


@lru_cache(maxsize=5_000)
def _link(field: Field) -> Link:
    is_series = field.tag[0] != "7"
    title = field.get("t") or field.get("s") or (field.get("a") if is_series else "")
    author = field.get("a") if field.get("t") else ""
    own = field.values("w")
    keys = [*map(_number_key, own), *(_standard_key(number) for number in field.values("xz"))]
    # A number of the library's own, or an ISBN, tells apart editions that a title would not.
    if title and not field.get("z") and all(map(_SHARED_NUMBER.match, own)):
        keys.append(_work_key(author, title, "set" if is_series else "work"))
    numbers = (*(number.rpartition(")")[2] for number in own), *field.values("xz"))
    return Link(LINK_TAGS[field.tag], tuple(filter(None, keys)), title, numbers)


def names(record: Record) -> set[str]:
    """The keys of the links that mean this record."""
    control, agency = summary.control_number(record), record.value("003").strip()
    numbers = [control, f"({agency}){control}" * bool(control), *(f.get("a") for f in record.all("035"))]
    numbers += [f"(DLC){field.get('a')}" for field in record.all("010")]
    found = {*map(_number_key, numbers), *(_standard_key(f.get("a")) for f in record.all("020", "022"))}
    whole_titles = [field for field in record.all("130", "222", "245") if not field.values("np")]
    # Serials that begin alike, such as `Annual report`, differ only in the rest of the title.
    is_serial = record.leader[7:8] == "s"
    titles = [summary.title(record), *(f.get("a") for f in whole_titles)]
    as_set = [titles[0], *(f.get("a") for f in whole_titles if not (is_serial and f.get("b")))]
    for author in (_main_author(record), ""):
        found |= {_work_key(author, title, "work") for title in titles if fold(title)}
        found |= {_work_key(author, title, "set") for title in as_set if fold(title) and _is_set(record)}
    return found - {""}


def own_key(number: int) -> str:
    """How a link names a record that was keyed here, and so has no control number."""
    return _number_key(str(number))


def _is_set(record: Record) -> bool:
    """Many a book has the title of some series."""
    extent = fold(record.value("300", "a"))
    return (
        record.leader[7:8] in ("c", "i", "s")
        or record.leader[19:20] == "a"
        or bool(_SEVERAL_VOLUMES.search(extent))
    )


def _main_author(record: Record) -> str:
    field = record.first("100", "110", "111")
    return field.get("a") if field else ""


def _number_key(number: str) -> str:
    shared = _SHARED_NUMBER.match(number.strip())
    key = fold(shared[1] + shared[2] if shared else number).replace(" ", "")
    return key and f"number {key}"


def _standard_key(number: str) -> str:
    digits = re.sub(r"\D", "", number.strip().partition(" ")[0].upper().replace("X", "0"))
    # Without the prefix and the check digit, both forms of an ISBN are the same.
    return digits and f"standard {digits[-10:-1]}"


def _work_key(author: str, title: str, kind: str) -> str:
    return " ".join(filter(None, (kind, *fold(author).split()[:1], "of", fold(title))))
