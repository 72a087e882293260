"""The leader, 008 and language codes of MARC 21, from UNIMARC's label and its 1XX fields."""

import re
from collections.abc import Iterator

from workstation.formats.mapping.values import country_code, language_codes
from workstation.record.marc import Field, Record

_MATERIALS = {"b": "t", "l": "m", "m": "o"}
_DATE_TYPES = dict(zip("abcdefghijkl", "cdusrqmtpesi", strict=True))
_AUDIENCES = dict(zip("abcdekm", "jabcdfe", strict=True))
_CONTENTS = dict(zip("abcdefgikmnpv", "bciaedrsjmltm", strict=True))
_LITERARY_FORMS = dict(zip("abcdefghy", "1dehijps0", strict=True))
_FREQUENCIES = dict(zip("abcdefghijklmnoyuz", "dcwesmbqtfaghij uz", strict=True))
_SERIALS = {"a": "p", "b": "m", "c": "n"}
_LANGUAGES = {"a": "a", "b": "k", "c": "h", "d": "b", "e": "f", "h": "e", "i": "g", "j": "j"}
# MARC 21 names these otherwise than ISO 3166 does.
_COUNTRIES = {
    "US": "xxu",
    "GB": "xxk",
    "CA": "xxc",
    "RU": "ru",
    "CZ": "xr",
    "KR": "ko",
    "TR": "tu",
    "CI": "iv",
}


def leader_of(record: Record) -> str:
    label = record.leader
    status = label[5] if label[5] in "cdnp" else "n"
    material = _MATERIALS.get(label[6], label[6] if label[6] in "acdefgijkr" else "a")
    level = label[7] if label[7] in "acims" else "m"
    fullness = {" ": " ", "1": "1", "2": "8"}.get(label[17], "7")
    return f"00000{status}{material}{level} a2200000{fullness}i 4500"


def date_entered(record: Record) -> str:
    entered = record.value("100", "a")[2:8]
    return entered if re.fullmatch(r"\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", entered) else "000101"


def coded_fields(record: Record, leader: str) -> Iterator[Field]:
    languages = [
        (_LANGUAGES[code], known)
        for field in record.all("101")
        for code, text in field.subfields
        if code in _LANGUAGES
        for known in language_codes(text.strip()) or [text.strip().lower()]
        if known
    ]
    language = next((text for code, text in languages if code == "a" and len(text) == 3), "und")
    countries = [text.strip() for field in record.all("102") for text in field.values("a") if text.strip()]
    country = _country(countries[0].upper()) if countries else "xx"
    fixed = (
        f"{date_entered(record)}{_dates(record, leader)}{country:3}{_material(record, leader)}{language} d"
    )
    yield Field.control("008", fixed)
    agencies = {field.indicators[1]: field.get("b").strip() for field in reversed(record.all("801"))}
    if agency := agencies.get("0") or next(filter(None, agencies.values()), ""):
        yield Field.data("040", "  ", [("a", agency), ("c", agencies.get("1") or agency)])
    if len(languages) > 1:
        translated = any(field.indicators[0] in "12" for field in record.all("101"))
        yield Field.data("041", "1 " if translated else "0 ", languages)
    if countries[1:] or (countries and country == "xx"):
        yield Field.data("044", "  ", [("c", code.lower()) for code in countries])


def _country(iso_code: str) -> str:
    from babel import Locale

    name = Locale("en").territories.get(iso_code, "").replace("&", "and")
    return _COUNTRIES.get(iso_code) or country_code(name) or "xx"


def _dates(record: Record, leader: str) -> str:
    general = record.value("100", "a").ljust(17)
    kind = _DATE_TYPES.get(general[8], "")
    first, second = (re.sub(r"\D", "u", general[start : start + 4]) for start in (9, 13))
    # Koha fills 100 with a pattern that nobody corrects, so the imprint is asked when that has no year.
    if not re.match(r"1\d|20", first) or not kind:
        imprint = record.value("210", "d") or record.value("214", "d")
        found = re.search(r"(?<!\d)(?:1\d|20)\d\d(?!\d)", imprint) or re.fullmatch(r"(?:1\d|20)\d\d", first)
        first, kind = found[0] if found else "uuuu", ""
    if leader[7] in "si":
        kind = kind if kind in ("c", "d") else "u"
        return kind + first + {"c": "9999", "u": "uuuu"}.get(kind, second)
    if first == "uuuu":
        return "nuuuuuuuu"
    if kind in ("", "s", "c", "d", "u") or (second == "uuuu" and kind in "tpe"):
        return f"s{first}    "
    return kind + first + second


def _material(record: Record, leader: str) -> str:
    """008/18-34. What the record does not code is `|`."""
    if leader[6] not in "at":
        return "|" * 17
    if leader[7] in "si":
        serial = record.value("110", "a").ljust(8, "|")
        regularity = {"a": "r", "b": "n", "y": "x", "u": "u"}.get(serial[2], "|")
        meeting = serial[7] if serial[7] in "01" else "|"
        frequency = _FREQUENCIES.get(serial[1], "|")
        return f"{frequency}{regularity} {_SERIALS.get(serial[0], '|')}|||||||{meeting}   ||"
    text = record.value("105", "a").ljust(13, "|")
    audience = _AUDIENCES.get(record.value("100", "a")[17:18], "|")
    contents = "".join(sorted({_CONTENTS.get(code, "|") for code in text[4:8]} - {"|"}))
    meeting, festschrift, index = (code if code in "01" else "|" for code in text[8:11])
    biography = {"a": "a", "b": "b", "c": "c", "d": "d", "y": " "}.get(text[12], "|")
    form = _LITERARY_FORMS.get(text[11], "|")
    contents = contents.ljust(4) if contents else "||||"
    return f"||||{audience}|{contents}|{meeting}{festschrift}{index} {form}{biography}"
