"""ISBD punctuation: left out of what a form shows, and put back around what is changed."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from workstation.record.marc import Field, Record
from workstation.record.text import printable, trim_to_edit


class Style(NamedTuple):
    order: str
    """The usual order of the subfields."""
    marks: dict[str, str]
    """What stands before a subfield; `np` is for a $p that follows a $n."""
    end: str = ""


_IMPRINT = Style("3abcefg", {"a": " ;", "b": " :", "c": ","}, ".")
_PERSON = Style("abcqde4", {"c": ",", "d": ",", "e": ",", "t": "."}, ".")
_BODY = Style("abe4", {"b": ".", "e": ",", "t": "."}, ".")
_MEETING = Style("aendcj4", {"e": ".", "j": ",", "t": "."})
_SERIES = Style("3anpxv", {"n": ".", "p": ".", "np": ",", "x": ",", "v": " ;"})
_WORK = Style("amnrpkolsf", {"l": "."})
_STYLES = {
    "020": Style("azqc", {"c": " :"}),
    "040": Style("abecd", {}),
    "130": _WORK._replace(end="."),
    "240": _WORK,
    "255": Style("abc", {"b": " ;"}, "."),
    "830": _SERIES._replace(end="."),
    "245": Style("anphbc", {"b": " :", "c": " /", "n": ".", "p": ".", "np": ","}, "."),
    "246": Style("iab", {"b": " :"}),
    "250": Style("3ab", {"b": " /"}, "."),
    "260": _IMPRINT,
    "264": _IMPRINT,
    "300": Style("3abce", {"b": " :", "c": " ;", "e": " +"}),
    "310": Style("ab", {"b": ","}),
    "502": Style("agbcdo", {}, "."),
    "513": Style("ab", {"b": ";"}, "."),
    "773": Style("7iastbdghkxzw", {"t": ".", "s": ".", "b": ".", "d": ".", "g": ",", "h": ".", "k": "."}),
    "440": _SERIES,
    "490": _SERIES,
    **dict.fromkeys(("100", "600", "700"), _PERSON),
    **dict.fromkeys(("110", "610", "710"), _BODY),
    **dict.fromkeys(("111", "611", "711"), _MEETING),
}
_NOTES = ("500", "504", "505", "508", "511", "520", "538")
_SUBJECT = Style("", {}, ".")
_PLAIN = Style("", {})
_SEPARATOR = re.compile(r"(?: [:;/=+]|[,;:/])?\s*$")


@dataclass(slots=True)
class Part:
    code: str
    text: str
    mark: str | None = None
    """The punctuation behind the text; None until it is worked out."""
    as_it_came: str | None = None


def style_of(tag: str) -> Style:
    return _STYLES.get(tag) or (_SUBJECT if tag[0] == "6" and tag != "653" else _PLAIN)


def punctuated(record: Record) -> bool:
    return record.leader[18:19] not in ("c", "n")


def parts_of(field: Field) -> list[Part]:
    """A field's subfields, each parted from its closing punctuation."""
    style = style_of(field.tag)
    subfields = field.subfields
    codes = [code for code, _value in subfields]
    parts = []
    for index, (code, value) in enumerate(subfields):
        text = whole = printable(value).strip()
        if style is _MEETING and code in "ndc":
            text = _outside_parentheses(trim_to_edit(text))
        elif style is not _PLAIN and not code.isdigit():
            closes = _mark(style, codes, index) == "."
            text = trim_to_edit(text) if closes else _SEPARATOR.sub("", text)
        parts.append(Part(code, text, whole.partition(text)[2] if text else "", value))
    return parts


def _outside_parentheses(text: str) -> str:
    text = text.removeprefix("(")
    return text[:-1] if text.endswith(")") and text.count(")") > text.count("(") else text


def _mark(style: Style, codes: list[str], index: int) -> str:
    following = next((code for code in codes[index + 1 :] if not code.isdigit()), None)
    if codes[index].isdigit():
        return ""
    if following is None:
        return style.end
    return style.marks.get(codes[index] + following) or style.marks.get(following, "")


def set_texts(parts: list[Part], tag: str, code: str, texts: list[str], *, every: bool = True) -> None:
    """Make these the subfields with this code; unless `every`, only the first such subfield is meant."""
    present = [part for part in parts if part.code == code and part.text][: None if every else 1]
    for part, text in zip(present, texts, strict=False):
        if part.text != text:
            part.text, part.as_it_came = text, None
            inner_comma = part.mark == "," and any(p.code.isalpha() for p in parts[parts.index(part) + 1 :])
            part.mark = part.mark if inner_comma or (part.mark or "").strip(".,)") else None
    for part in present[len(texts) :]:
        index = next(index for index, other in enumerate(parts) if other is part)
        _unsettle_before(parts, index)
        del parts[index]
    for text in texts[len(present) :]:
        index = _place_for(parts, style_of(tag).order, code)
        _unsettle_before(parts, index)
        parts.insert(index, Part(code, text))


def _unsettle_before(parts: list[Part], index: int) -> None:
    if before := [part for part in parts[:index] if not part.code.isdigit()]:
        before[-1].mark = before[-1].as_it_came = None


def _place_for(parts: list[Part], order: str, code: str) -> int:
    order = "68" + order + "abcdefghijklmnopqrstuvwxyz0123456789"
    same = [index for index, part in enumerate(parts) if part.code == code]
    earlier = [index for index, part in enumerate(parts) if 0 <= order.find(part.code) <= order.find(code)]
    return (same or earlier or [-1])[-1] + 1


def field_of(tag: str, indicators: str, parts: list[Part], marks: bool = True) -> Field:
    """Parts that were not touched come out as they went in."""
    style = style_of(tag)
    codes = [part.code for part in parts]
    subfields = []
    for index, part in enumerate(parts):
        if marks and style is _MEETING and part.code in "ndc":
            value = _qualifier(parts, index)
        elif part.as_it_came is not None:
            value = part.as_it_came
        elif not marks:
            value = part.text
        else:
            last = not any(code.isalpha() for code in codes[index + 1 :])
            mark = "." if last and tag in _NOTES else part.mark
            value = _closed(tag, part.text, _mark(style, codes, index) if mark is None else mark, last)
        subfields.append((part.code, value))
    return Field.data(tag, indicators, subfields)


def _closed(tag: str, text: str, mark: str, last: bool) -> str:
    if style_of(tag) is not _PLAIN:
        # A cataloguer's fingers type the punctuation out of habit.
        text = (trim_to_edit(text) if tag == "245" else _SEPARATOR.sub("", text)) or text
    # The endings that make a mark needless. Title and edition end in a point whatever stands before it.
    point = "." if tag in ("245", "250") else '.?!-)]"' if last else ".?!-"
    return text if text.endswith(tuple({".": point, ",": "-"}.get(mark, ""))) else text + mark


def _qualifier(parts: list[Part], index: int) -> str:
    """`(3rd :`, `1990 :`, `Lima, Peru)`: a meeting's number, date and place share one pair of parentheses."""
    inside = [part.code in "ndc" for part in parts] + [False]
    opening = "" if index and inside[index - 1] else "("
    if inside[index + 1]:
        return f"{opening}{parts[index].text} :"
    return f"{opening}{parts[index].text})" + _mark(_MEETING, [part.code for part in parts], index)


def with_text(record: Record, tag: str, code: str, text: str) -> Record:
    """The record with this subfield, or with no text none, in the first such field."""
    old = record.first(tag)
    parts = parts_of(old) if old else []
    set_texts(parts, tag, code, [text] if text else [], every=False)
    new = [field_of(tag, old.indicators if old else "  ", parts, punctuated(record))] if parts else []
    return record.replacing(record.fields.index(old), *new) if old else record.adding(*new)
