"""What tells one publication from another, taken from a record and folded."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from workstation.matching.vocabulary import IMPRINT_WORDS, NAME_PARTICLES, numerals, significant
from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.record.text import fold, words

_MOST_VALUES = 30
_LONGEST_TITLE = 600
_MARK = "\x1f"


class Particulars(NamedTuple):
    """Text only, so that it is stored and read back cheaply. Several values are joined by `|`.

    An empty value means that the record does not say, which is never a difference.
    """

    title: str = ""
    proper: str = ""
    """The title without its subtitle."""
    part: str = ""
    year: str = ""
    kind: str = ""
    carrier: str = ""
    """Two, where the record contradicts itself."""
    language: str = ""
    people: str = ""
    """Each is `surnames,forenames`."""
    bodies: str = ""
    identifiers: str = ""
    """Each is `scheme:value`."""
    edition: str = ""
    volumes: str = ""
    """From call numbers and the extent, where many libraries put what tells one volume from the next."""
    series: str = ""
    """Each is `title:number`."""
    reports: str = ""
    document_class: str = ""
    uniform_title: str = ""
    place: str = ""
    publisher: str = ""
    pages: str = ""
    reproduction: str = ""
    abstract: str = ""
    """Its opening words."""
    host: str = ""
    place_in_host: str = ""

    def pack(self) -> str:
        return _MARK.join(self)

    @classmethod
    def unpack(cls, packed: str) -> Particulars:
        return cls._make(packed.split(_MARK))


def each(values: str) -> list[str]:
    return values.split("|") if values else []


def particulars(record: Record) -> Particulars:
    found: dict[str, str] = {}
    for read in [_read(field) for field in record.fields if field[0] in _READERS]:
        for name, value in read:
            if name not in found:
                found[name] = value
            elif (known := found[name]) != value and known.count("|") < _MOST_VALUES:
                found[name] = f"{known}|{value}"
    if title := record.first("245"):
        found.update(_title(title))
    fixed = record.value("008")
    language = fixed[35:38]
    found["language"] = language if language.isalpha() and language not in ("und", "mul", "zxx") else ""
    found["year"] = str(summary.year(record) or "")
    found["kind"] = _kind(record.leader)
    found["carrier"] = _carrier(record, fixed, found)
    return Particulars(**found)


Found = tuple[tuple[str, str], ...]

_ENTITY = re.compile(r"& ?#?\w{2,7} ?;")
_SUBTITLE = re.compile(r":| = ")
_ISBN = re.compile(r"(?:97[89])?\d{9}[\dX]")
_DOI = re.compile(r"10\.\d{4,9}/\S+")
_RUNS = re.compile(r"[^\W\d]+|[1-9]\d*|0(?!\d)")
_PAGES = re.compile(
    r"(\d+)\]?(?:, \[?\w+\]?)? ?(?:unnumbered )?(?:p\b|pp\b|pag|pág|leaves|h\b|hojas|l\.)", re.I
)
# `v. 2`, but not `2 v. 300 p.`, nor the `T45` of an author mark.
_VOLUME = re.compile(
    r"(?<!\S)(?<!^\d )(?<!^\d\d )(?:[vt]\. ?|(?:vol|volumen|volume|tomo|pte|pt)\.? ?)(\d{1,3}|[ivx]+)\b", re.I
)
_FORMS = {"a": "microform", "b": "microform", "c": "microform", "o": "online", "q": "disc", "f": "braille"}
_CARRIER_WORDS = {
    "online": "online", "linea": "online", "microfiche": "microform", "microfiches": "microform",
    "microfilm": "microform", "microform": "microform", "microficha": "microform", "microfichas": "microform",
    "rom": "disc", "disc": "disc", "disco": "disc", "videodisc": "disc", "videodisco": "disc",
    "videocassette": "tape", "audiocassette": "tape", "casete": "tape", "videocasete": "tape",
}  # fmt: skip


def _unescaped(text: str) -> str:
    """Citations copied from web pages keep their character references."""
    if "&" not in text:
        return text
    from html import unescape

    return _ENTITY.sub(lambda entity: unescape(entity[0].replace(" ", "")), text)


def _title(field: Field) -> dict[str, str]:
    proper, subtitle, part = "", "", ""
    for code, value in field.subfields:
        if code == "a" and not proper:
            proper = value
        elif code in "ab":
            subtitle += " " + value
        elif code in "npfgs":
            part += " " + value
    proper, *rest = _SUBTITLE.split(_unescaped(proper[:_LONGEST_TITLE]), 1)
    proper = fold(proper)
    subtitle = fold(_unescaped("".join(rest) + subtitle[:_LONGEST_TITLE]))
    part = part and fold(part[:_LONGEST_TITLE])
    title = " ".join(filter(None, (proper, subtitle, part)))
    return {"title": title, "proper": f"{proper} {part}".strip() or title, "part": part}


def _kind(leader: str) -> str:
    material = {"t": "a", "m": "a", "f": "e", "d": "c"}.get(leader[6:7], leader[6:7])
    return material + ("s" if leader[7:8] in ("s", "i") else "m")


def _carrier(record: Record, fixed: str, found: dict[str, str]) -> str:
    form = fixed[29:30] if record.leader[6:7] in "efgkor" else fixed[23:24]
    stated = _FORMS.get(form) or found.get("carrier", "").partition("|")[0] or ("online" * (form == "s"))
    if stated == "online" and "cm" in record.value("300", "c") and "reproduction" not in found:
        return "online|print"
    # A blank code is also what a record has before anything but its title is keyed.
    return stated or ("print" if "publisher" in found or record.first("300") else "")


def _person(field: Field) -> Found:
    name = _unescaped(field.get("a"))
    surname, comma, forename = name.partition(",")
    surnames, forenames = _name_words(surname), _name_words(forename)
    if not (comma and forenames):
        surnames, forenames = surnames[-1:], surnames[:-1]
    # An initial alone is what remains of a list of names that was cut short.
    if len("".join(surnames)) < 2 and name.isascii() and not forenames:
        return ()
    return (("people", f"{' '.join(surnames)},{' '.join(forenames)}"),) if surnames else ()


def _name_words(text: str) -> list[str]:
    # A question mark inside a name stands for a letter that an earlier system could not write.
    every = words(text.replace("?", ""))[:8]
    return every[:1] + [word for word in every[1:] if word not in NAME_PARTICLES]


def _body(field: Field) -> Found:
    return (("bodies", " ".join(significant(words(" ".join(field.values("abnd")))))),)


def _isbn(field: Field) -> Found:
    found = _ISBN.search(field.get("a").upper().replace("-", "").replace(" ", ""))
    if not found or len(set(found[0][-10:-1])) == 1:
        return ()
    # Without its check digit, an ISBN-13 is the ISBN-10 behind 978.
    return (("identifiers", "ISBN:" + found[0][:-1].rjust(12, "#").replace("###", "978")),)


def _issn(field: Field) -> Found:
    number = "".join(words(field.get("a")))[:8]
    return (("identifiers", f"ISSN:{number}"),) if len(number) == 8 else ()


def _lccn(field: Field) -> Found:
    number = "".join(words(field.get("a").partition("/")[0]))
    return (("identifiers", f"LCCN:{number}"),) if len(number) >= 8 else ()


def _doi(field: Field) -> Found:
    found = _DOI.search(field.get("a"))
    return (("identifiers", "DOI:" + "-".join(words(found[0]))),) if found else ()


def _oclc(field: Field) -> Found:
    number = field.get("a")
    if number.startswith("(OCoLC)") and (digits := number[7:].strip().lstrip("ocmn0")).isdigit():
        return (("identifiers", f"OCLC:{digits}"),)
    return ()


def _edition(field: Field) -> Found:
    stated = words(field.get("a"))
    named = [w[:3] for w in significant(stated) if not w.startswith("ed") and not numerals([w])]
    if counted := numerals(stated):
        return (("edition", " ".join(counted)),)
    return (("edition", " ".join(named)),)


def _designation(text: str) -> str:
    """A report or volume number without its punctuation: `EPA/600/S 3-85/013` is `epa 600 s 3 85 13`."""
    return " ".join(_RUNS.findall(text.lower() if text.isascii() else fold(text)))


def _series(field: Field) -> Found:
    title, number = field.get("t") or field.get("a"), field.get("v")
    if not number:
        title, _, number = title.partition(";")
    number = _series_number(number.strip(" ."))
    return (("series", f"{_series_title(title)}:{number}"),) if number else ()


_series_title = lru_cache(maxsize=2000)(fold)


@lru_cache(maxsize=2000)
def _series_number(text: str) -> str:
    """`no. 4`, `v. IV` and `4` are one number; a letter after it, as in `4A`, is part of it."""
    if text.isdecimal():
        return text.lstrip("0")
    stated = _designation(text).split()
    if len(stated) > 1 and stated[0] in ("v", "n", "t"):
        del stated[0]
    return " ".join([number for word in stated for number in numerals([word]) or [word] * (len(word) == 1)])


def _report(field: Field) -> Found:
    return (("reports", _designation(field.get("a"))),)


def _document_class(field: Field) -> Found:
    return (("document_class", _designation(field.get("a"))),)


def _uniform_title(field: Field) -> Found:
    return (("uniform_title", fold(" ".join(field.values("adfklnops")))),)


def _publisher(field: Field) -> Found:
    if field.tag == "264" and field.indicators[1] in "34":
        return ()
    return tuple(
        (
            name,
            " ".join(dict.fromkeys(w for w in words(" ".join(field.values(code))) if w not in IMPRINT_WORDS)),
        )
        for name, code in (("place", "a"), ("publisher", "b"))
    )


def _volume(field: Field) -> Found:
    stated = _VOLUME.search(" ".join(field.values("ho" if field.tag == "952" else "3abhim")))
    return (("volumes", " ".join(numerals([stated[1].lower()]))),) if stated else ()


def _extent(field: Field) -> Found:
    extent = field.get("a")
    pages = max(map(int, _PAGES.findall(extent[:200])), default=0)
    return (("pages", str(pages or "")), *_named_carrier(field), *_volume(field))


def _named_carrier(field: Field) -> Found:
    return tuple(("carrier", _CARRIER_WORDS[w]) for w in words(field.get("a")) if w in _CARRIER_WORDS)


def _physical_code(field: Field) -> Found:
    return (("carrier", "microform"),) if field.content[:1] == "h" else ()


def _reproduction(field: Field) -> Found:
    return (("reproduction", "yes"), *_named_carrier(field))


def _abstract(field: Field) -> Found:
    return (("abstract", " ".join(significant(words(field.get("a")[:200]))[:16])),)


def _host(field: Field) -> Found:
    return (
        ("host", " ".join(significant(words(_unescaped(field.get("t")))))),
        ("place_in_host", " ".join(numerals([w for w in words(field.get("g")) if w != "v"]))),
    )


_READERS: dict[str, Callable[[Field], Found]] = {
    "007": _physical_code, "010": _lccn, "020": _isbn, "022": _issn, "024": _doi, "027": _report,
    "035": _oclc, "086": _document_class, "088": _report, "100": _person, "110": _body, "111": _body,
    "130": _uniform_title, "250": _edition, "260": _publisher, "264": _publisher, "300": _extent,
    "338": _named_carrier, "440": _series, "490": _series, "533": _reproduction, "700": _person,
    "710": _body, "711": _body, "720": _person, "773": _host, "830": _series,
    "520": _abstract,
    **dict.fromkeys(("090", "092", "099", "852", "952"), _volume),
}  # fmt: skip


@lru_cache(maxsize=20_000)
def _read(field: Field) -> Found:
    return tuple([found for found in _READERS[field.tag](field) if found[1]])
