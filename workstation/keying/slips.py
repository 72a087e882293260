"""A clerk's usual slips. One that is certain is mended at once; for any other the mend is offered."""

import re
from collections.abc import Callable
from typing import NamedTuple

from workstation.checks.numbers import valid_isbn
from workstation.keying import proposals
from workstation.keying.gazetteer import cities, countries
from workstation.keying.terms import is_unknown
from workstation.keying.typed import parted, settle
from workstation.language import _
from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet, WorksheetField, filled
from workstation.record.names import inverted, is_body, is_given, listed, parse_name
from workstation.record.text import fold

OnFile = Callable[[str], str]
"""Gives the authority file's heading for a personal name, or nothing."""

_WORD = re.compile(r"[^\W\d_]+")
_ROMAN = re.compile(r"(?i)x{0,3}(?:ix|iv|v?i{0,3})")
_JOINING = ("y", "e", "en", "para", "por", "and", "of", "for", "the")
_CODES = {"b": "subtitle", "c": "responsibility", "n": "part_number", "p": "part_name"}
_PART = re.compile(
    r"(?i)(.+?)[.,:]? \(?((?:tomo|vol|volumen|volume|parte|part|libro|book|t|v)\b\.? ?(?:[0-9]+|[IVX]+)\b)\)?"
    r"(?:[.,:] (.+))?"
)
_BESIDE_A_NAME = re.compile(
    r"(?i)^(?:por |by |(?:dra?|lic|prof|ing|mtr[oa])\. )+"
    r"|,? (?:\[?et\.? al\.?\]?|y otros|and others|(?<=, )dra?\.)$|,$"
)
_NOBODY = ("varios", "varios autores", "autores varios", "aa vv", "vv aa", "aavv", "vvaa", "various authors")
_YEAR = r"(?P<year>\[?[c©]?[12][0-9]{3}\??\]?)\.?"
# A whole area of the description, copied from a card into its first field.
_RUN_ON = {
    "place": re.compile(rf"(.+?) ?: ?(?P<publisher>.+?)(?:, ?{_YEAR})?"),
    "publisher": re.compile(rf"(.+?), ?{_YEAR}"),
    "pages": re.compile(
        r"(.*?[0-9].*?)(?:(?: ?: ?|,? (?=il))(?P<illustrations>[^\W\d][^;]*?))?"
        r"(?: ?[;,] ?(?P<size>[0-9][0-9 x]*cms?\.?))?"
    ),
}
_NUMBERED = re.compile(
    r"(?i)([^;]+?)(?:, ?|,? (?=(?:no|n[º°]|nro|n[uú]m|vol|v)\b))((?:[^\W\d]+\.?°? ?)?[0-9]{1,3})"
)


class Slip(NamedTuple):
    text: str
    """What the field should hold."""
    message: str
    certain: bool = False
    elsewhere: tuple[tuple[str, str], ...] = ()
    """What belongs in other fields, by their names."""


def slip_in(
    profile: Profile, worksheet: Worksheet, field: WorksheetField, text: str, values: Values, on_file: OnFile
) -> Slip | None:
    """`values` are those that were typed, without the proposals."""
    text = " ".join(text.split())
    if (
        not text
        or text in profile.shortcuts_of(field)
        or field.lookup
        or is_unknown(settle(profile, field, text).value)
    ):
        return None
    if field.name == "title":
        return _misplaced(worksheet, text, values) or _in_a_title(text, capital=True)
    if field.form in ("person", "contributor"):
        name, role = parted(profile, field, text)
        slip = _in_a_name(worksheet, field, name, on_file)
        return slip and slip._replace(text=slip.text and slip.text + role)
    if field.name == "traced_series" and text == "=" and filled(values, "series"):
        return Slip(filled(values, "series")[0], "", certain=True)
    if field.name == "call_number" and re.fullmatch(r"[0-9]{3}(\.[0-9]+)?", text):
        marked = proposals.call_number(profile, text, values)
        classed = (("class_number", text),) if _free(worksheet, values, "class_number") else ()
        return (
            Slip(marked, _("F5 adds the author mark: {mended}").format(mended=marked), False, classed)
            if marked != text
            else None
        )
    if field.form != "subfields" and field.type == "text" and re.search(r"(?:^| )\$[a-z]\b", text):
        return _offered(
            " ".join(re.sub(r"(?:^| )\$[a-z]\b", " ", text).split()), _("Type only the words here.")
        )
    if slip := _run_on(worksheet, field, text, values):
        return slip
    if field.form == "subject":
        return _in_a_subject(field, text)
    if field.form == "series" and (mended := _as_a_series(text)) != text:
        return Slip(mended, "", certain=True)
    if field.form == "series" and " " not in parted(profile, field, text)[0]:
        return None
    if (field.complete in ("place", "publisher") or field.form == "body") and text[0] != "[":
        return _in_a_proper_name(text, place=field.complete == "place")
    if field.name in (
        "subtitle",
        "part_name",
        "other_titles",
        "host_title",
        "series",
        "notes",
        "original_title",
    ):
        return _in_a_title(text, capital=field.name != "subtitle")
    return None


def _offered(text: str, why: str) -> Slip:
    return Slip(text, f"{why} " + _("F5 writes “{mended}”.").format(mended=text))


def _free(worksheet: Worksheet, values: Values, name: str) -> bool:
    return worksheet.has(name) and not filled(values, name)


def _misplaced(worksheet: Worksheet, text: str, values: Values) -> Slip | None:
    """A title line that holds other fields."""
    if re.fullmatch(r"97[89][0-9 -]{10,14}|[0-9][0-9 -]{8,11}[0-9Xx]", text) and valid_isbn(text):
        title, found, certain = "", {"isbn": text}, True
    else:
        title, *coded = re.split(r"[ .,:/]*(?<![^ .,:/])\$([bcnp]) ?", text.removeprefix("$a").lstrip())
        found = {_CODES[code]: value for code, value in zip(coded[::2], coded[1::2], strict=True) if value}
        for name, mark in (("responsibility", " / "), ("subtitle", " : ")):
            if name not in found and mark in title:
                title, _mark, found[name] = title.partition(mark)
        certain = bool(found)
        if not found and (part := _PART.fullmatch(text)):
            title, found = (
                part[1],
                {"part_number": part[2][0].upper() + part[2][1:], "part_name": part[3] or ""},
            )
        elif not found and ": " in text:
            title, _mark, found["subtitle"] = text.partition(": ")
        found = {name: value for name, value in found.items() if value}
    if not found or not all(_free(worksheet, values, name) for name in found):
        return (
            _offered(re.sub(r"[ .]*\$[bcnp] ?", ". ", text), _("Type only the words here."))
            if re.search(r" \$[bcnp]\b", text)
            else None
        )
    if _shouted(text):
        cased = {"subtitle": _as_a_sentence(found.get("subtitle", ""), capital=False)}
        found = {name: cased.get(name) or _as_a_name(value) for name, value in found.items()}
    message = _moved(worksheet, found, certain)
    author = found.get("responsibility", "").rstrip(".")
    if _is_one_name(author) and _free(worksheet, values, "authors"):
        found["authors"] = str(inverted(author))
    return Slip(title, message, certain, tuple(found.items()))


def _moved(worksheet: Worksheet, found: dict[str, str], certain: bool) -> str:
    message = _("Moved to: {fields}.") if certain else _("F5 moves the end of it to: {fields}.")
    return message.format(fields=", ".join(str(worksheet.field(name).label) for name in found))


def _run_on(worksheet: Worksheet, field: WorksheetField, text: str, values: Values) -> Slip | None:
    if field.name == "place" and ":" not in text and (two := re.fullmatch(r"([^;]+?) ?; ?(.+)", text)):
        return Slip(two[1], "", True, (("place", two[2]),))
    whole = _RUN_ON[field.name].fullmatch(text) if field.name in _RUN_ON else None
    found = {name: piece for name, piece in whole.groupdict().items() if piece} if whole else {}
    if not (whole and found and all(_free(worksheet, values, name) for name in found)):
        return None
    return Slip(whole[1], _moved(worksheet, found, True), True, tuple(found.items()))


def _in_a_subject(field: WorksheetField, text: str) -> Slip | None:
    """Capitals are left alone: many thesauri are written in them."""
    if two := re.fullmatch(r"([^;]+?) ?; ?(.+)", text):
        return Slip(two[1], _("One subject to a line. F5 parts them."), False, ((field.name, two[2]),))
    mended = re.sub(r"(?<![0-9]) [-–] | [-–] (?![0-9])", " -- ", text)
    return Slip(mended, "", certain=True) if mended != text else None


def _as_a_series(text: str) -> str:
    """`(Breviarios, 64)` is `Breviarios ; 64`."""
    text = found[1] if (found := re.fullmatch(r"\(([^()]+)\)", text)) else text
    return f"{found[1]} ; {found[2]}" if (found := _NUMBERED.fullmatch(text)) else text


def _is_one_name(text: str) -> bool:
    parts = text.split()
    plain = all(part[0].isupper() or part in listed("particles") for part in parts) and "," not in text
    return plain and 1 < len(parts) < 6 and not is_body(text)


def _shouted(text: str) -> bool:
    """Acronyms and report codes are in capitals too, but have no word that could be read out."""
    read_out = (word for word in fold(text).split() if len(word) > 4 and len(re.findall("[aeiou]", word)) > 1)
    coded = re.search(r"[A-Z][/-]?[0-9]|[A-Z]/[A-Z]", text)
    return text.isupper() and len(text) > 6 and any(read_out) and not coded


def _in_a_title(text: str, *, capital: bool) -> Slip | None:
    if _shouted(text):
        return _offered(_as_a_sentence(text, capital), _("It is all in capitals."))
    if capital and re.match(r"[¿¡]?[a-záéíóúñ]+(?: |$)", text):
        return Slip(_opened(text), "", certain=True)
    return None


def _opened(text: str) -> str:
    return re.sub(r"\w", lambda letter: letter[0].upper(), text, count=1)


def _as_a_sentence(text: str, capital: bool) -> str:
    """The places and numerals that can be recognised keep their capitals."""
    parts = text.lower().split(" ")
    if len(parts) == 2 and is_given(parts[0]):
        return _as_a_name(text)
    for at, part in enumerate(parts):
        if len(key := fold(part)) > 1 and _ROMAN.fullmatch(key) and key != "vi":
            parts[at] = part.upper()
        for end in range(at + 1, min(at + 4, len(parts) + 1)):
            if (place := fold(" ".join(parts[at:end]))) in cities() or place in countries():
                parts[at:end] = _as_a_name(" ".join(parts[at:end])).split(" ")
    return _opened(" ".join(parts)) if capital else " ".join(parts)


def _as_a_name(text: str) -> str:
    small = {*listed("particles"), *_JOINING}
    cased = _WORD.sub(
        lambda word: word[0] if word[0] in small and text[word.end() :][:1] != "." else word[0].capitalize(),
        text.lower(),
    )
    cased = re.sub(r"\bMc([a-z])", lambda found: f"Mc{found[1].upper()}", cased)
    return _opened(
        re.sub(
            r"\b[IVX][ivx]+\b", lambda word: word[0].upper() if _ROMAN.fullmatch(word[0]) else word[0], cased
        )
    )


def _in_a_proper_name(text: str, *, place: bool) -> Slip | None:
    known = fold(text) in cities() or fold(text) in countries()
    if (text.islower() and (place or " " in text or len(text) > 5)) or (place and known and text.isupper()):
        return Slip(_as_a_name(text), "", certain=True) if text != "CDMX" else None
    return _offered(_as_a_name(text), _("It is all in capitals.")) if _shouted(text) else None


def _people(typed: str) -> list[str]:
    """`Ortega y Gasset, José` is one, and `Marx, Karl y Engels, Friedrich` two."""
    for joint in re.finditer(r" ?; ?| / | & |,? (y|e|and) ", typed):
        one, other = typed[: joint.start()], typed[joint.end() :]
        inverted_both = "," in one and re.match(r"[^,]+, ?[^\W\d]", other)
        direct_both = "," not in typed and " " in one and re.match(r"[A-ZÀ-Þ]\S* [A-ZÀ-Þ]", other)
        if one and other and (not joint[1] or inverted_both or direct_both):
            return [one, *_people(other)]
    return [typed]


def _in_a_name(worksheet: Worksheet, field: WorksheetField, typed: str, on_file: OnFile) -> Slip | None:
    if on_file(typed) == typed:
        return None
    if fold(typed) in (*_NOBODY, *listed("anonymous")):
        return Slip("", _("A work that names no author goes under its title. F5 empties this field."))
    if is_body(typed) and "," not in typed:
        if field.form != "person" or not worksheet.has("bodies"):
            return None
        message = _("It looks like an institution. F5 moves it to {field}.")
        return Slip("", message.format(field=worksheet.field("bodies").label), False, (("bodies", typed),))
    first, *others = _people(typed)
    if others:
        slips = [(other, _in_a_name(worksheet, field, other, on_file)) for other in others]
        rest = tuple((field.name, slip.text if slip and slip.certain else other) for other, slip in slips)
        return Slip(first, _("One person to a line. F5 parts them."), False, rest)
    name = re.sub(r" ?,(?=\S)| ,", ", ", typed).replace("  ", " ")
    name = _BESIDE_A_NAME.sub("", name).strip(" ,") or name
    if name.islower() or (name.isupper() and re.search(r"[^\W\d_]{4}", name)):
        name = _as_a_name(name)
    elif found := re.fullmatch(r"([^,a-z]{4,})(, .*[a-z].*)", name):
        name = _as_a_name(found[1]) + found[2]
    parsed, turned = parse_name(name), inverted(name)
    if parsed.kind == "surname" or parsed.title or turned.text == parsed.text:
        return Slip(name, "", certain=True) if name != typed else None
    parts = parsed.text.split()
    orders = [f"{' '.join(parts[at:])}, {' '.join(parts[:at])}" for at in range(1, len(parts))]
    for text in (name, str(turned), *(str(parsed._replace(text=order)) for order in orders)):
        if heading := on_file(text):
            return Slip(heading, _("This is the form in the authority file."), certain=True)
    message = _("Surname first: check where it begins.") if turned.guessed else _("Surname first.")
    return Slip(str(turned), message, certain=True)
