"""Values whose role is a MARC field, as under the headings `100`, `245 $a$b` and `856 40 $u`."""

import re
from collections.abc import Iterable

from workstation.formats.mapping.roles import MarcPlace
from workstation.formats.mapping.values import whole_number
from workstation.profile.definitions import field_definition
from workstation.record.marc import Field

_USUAL_INDICATORS = {
    "100": "1 ", "700": "1 ", "600": "14", "110": "2 ", "710": "2 ", "610": "24", "111": "2 ", "711": "2 ",
    "611": "24", "630": "04", "650": " 4", "651": " 4", "655": " 4", "246": "3 ", "264": " 1", "082": "04",
    "050": " 4", "086": "0 ", "856": "4 ", "024": "8 ", "245": "  ",
}  # fmt: skip
_OWN_CODES = re.compile(r"([\d\\#_ ]{2})? ?[$‡]([a-z\d])")
_BETWEEN_SUBFIELDS = re.compile(r"(?<= [:;/=]) ")


def marc_fields(values: Iterable[tuple[MarcPlace, str]]) -> list[Field]:
    """Columns with the same tag make one field, until a subfield repeats."""
    fields: list[Field] = []
    latest: dict[str, list[int]] = {}
    for place, text in values:
        if place.tag.startswith("00"):
            coded = re.sub(r"[\\#^]", " ", text) if place.tag in ("006", "007", "008") else whole_number(text)
            fields.append(Field.control(place.tag, coded.ljust(40) if place.tag == "008" else coded))
            continue
        new = [_field(place, occurrence) for occurrence in _occurrences(place, text)]
        earlier = latest.get(place.tag, [])
        if len(earlier) == len(new) and _continues(fields[earlier[0]], new[0]):
            for at, field in zip(earlier, new, strict=True):
                fields[at] = fields[at].with_subfields(fields[at].subfields + field.subfields)
        else:
            latest[place.tag] = list(range(len(fields), len(fields) + len(new)))
            fields += new
    return _one_main_entry(fields)


def _continues(field: Field, more: Field) -> bool:
    return not field.values("".join(code for code, _value in more.subfields if code not in "vxyz"))


def _occurrences(place: MarcPlace, text: str) -> list[str]:
    if place.tag == "856" and place.codes in ("", "u"):
        separator = r"[\s;|]+(?=\w+://)"
    elif place.tag[0] in "167" or place.tag in ("020", "022", "852"):
        separator = r"[|\n]|(?<! );"
    else:
        definition = field_definition(place.tag)
        separator = r"\|" if definition is None or definition.repeatable else "$"
    return [" ".join(part.split()) for part in re.split(separator, text) if part.strip()] or [text]


def _field(place: MarcPlace, text: str) -> Field:
    indicators = place.indicators or _usual_indicators(place.tag)
    if own := _OWN_CODES.match(text):
        parts = re.split(r"[$‡]([a-z\d])", text)
        indicators = re.sub(r"\D", " ", own[1]) if own[1] else indicators
        return Field.data(place.tag, indicators, zip(parts[1::2], map(str.strip, parts[2::2]), strict=True))
    codes = place.codes or {"856": "u", "852": "p", "773": "t"}.get(place.tag, "a")
    if place.tag[0] == "6" and codes[0] == "a":
        main, *subdivisions = re.split(r"\s*--\s*", text)
        return Field.data(
            place.tag, indicators, [("a", main), *(("x", term) for term in subdivisions if term)]
        )
    if place.tag in ("260", "264") and place.codes in ("", "abc"):
        imprint = re.fullmatch(r"(?:(.*? ?:) )?(?:(.*,) )?(\W*\w?\d{4}\W*)", text)
        if imprint:
            return Field.data(
                place.tag, indicators, [p for p in zip("abc", imprint.groups(), strict=True) if p[1]]
            )
    if place.tag == "245" and "c" in codes[1:] and " / " in text:
        title, _slash, responsibility = text.partition(" / ")
        field = _field(place._replace(codes=codes.replace("c", "")), f"{title} /")
        return field.with_subfields([*field.subfields, ("c", responsibility)])
    # The cell joins several subfields, and only ISBD punctuation shows where.
    parts = (
        _BETWEEN_SUBFIELDS.split(whole_number(text), len(codes) - 1) if codes[1:] else [whole_number(text)]
    )
    return Field.data(place.tag, indicators, zip(codes, parts, strict=False))


def _usual_indicators(tag: str) -> str:
    if tag in _USUAL_INDICATORS or not (definition := field_definition(tag)):
        return _USUAL_INDICATORS.get(tag, "  ")
    return "".join(min(indicator.values, default=" ") for indicator in definition.indicators)


def _one_main_entry(fields: list[Field]) -> list[Field]:
    mains = [place for place, field in enumerate(fields) if field.tag in ("100", "110", "111")]
    return [Field("7" + f.tag[1:], f.content) if place in mains[1:] else f for place, f in enumerate(fields)]
