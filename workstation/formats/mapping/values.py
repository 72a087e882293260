"""Years, ISBNs, languages and countries as spreadsheets and citation managers leave them."""

import html.entities
import re
from datetime import date, timedelta
from functools import cache

from workstation.checks.finding import Finding
from workstation.checks.numbers import valid_isbn
from workstation.formats.marc.mending import decoded_once
from workstation.formats.reading import doubt, repair
from workstation.language import M_
from workstation.profile.codes import code_list
from workstation.record.marc import Field
from workstation.record.text import fold, nfc

_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_ATTRIBUTES = r"(?: [\w:-]+=[^<>]{0,1000})?"
_STYLING = re.compile(
    rf"</?(?:i|b|em|strong|sub|sup|inf|sc|scp|u|span|font|jats:\w+){_ATTRIBUTES}>"
    rf"|<a href=[^<>]{{0,1000}}>|</a>|\x1b\[[\d;]*m"
)
_HTML_BREAK = re.compile(rf"</?p{_ATTRIBUTES}>|<br ?/?>")
# Only in text that closes one, since a title may speak of <div> and `<ul><ol>` may be two terms.
_HTML_BLOCK = re.compile(rf"<(/)?(?:div|h[1-6]|[uo]l|li|blockquote){_ATTRIBUTES}>")
_NO_VALUE = re.compile(r"#(?:N/[AD]|¿?NAME\?|[¡]?(?:REF|VALUE|VALOR|DIV/0|NUM)!)|NaN|NULL|[Nn]/[Aa]|-+")
_BRACKETED = re.compile(r"\([^()\n]*\)|\[[^\[\]\n]*\]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\xad]")
_SPACES = re.compile(r"(?:[^\S\n]|[\x00-\x08\x0e-\x1f\x7f])+")
_YEAR = re.compile(r"(?<!\d)(?:1\d{3}|20\d\d)(?!\d)")
_FULL_DATE = re.compile(
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ]\w{1,10}[-/. ]\d{4})(?:[ T].*)?"
    r"|\d{4}/(?!\d{4}).*|\d{4} [A-Z][a-z]{2}\b.*"
)
_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d+))?E\+?(\d\d?)", re.IGNORECASE)
_ISBN = re.compile(
    r"(97[89](?:[ .‐-―-]?\d){10}|\d(?:[.‐-―-]?\d){9}(?= \d(?:-?[\dXx]){9})"
    r"|\d(?:[ .‐-―-]?\d){5,}(?:[ .‐-―-]?[Xx])?)(?:\s*\(([^()]*)\))?"
)
_TERMINOLOGY_CODES = """bod:tib ces:cze cym:wel deu:ger ell:gre eus:baq fas:per fra:fre hye:arm isl:ice
kat:geo mkd:mac mri:mao msa:may mya:bur nld:dut ron:rum slk:slo sqi:alb zho:chi"""
_EXCEL_DAY_ZERO = date(1899, 12, 30)


def tidy(text: str, repairs: list[Finding]) -> str:
    """Without stray spaces, invisible characters or HTML. Line breaks stay: they part values."""
    text = decoded_once(text, repairs)
    if "&" in text:
        text = _ENTITY.sub(_entity, text)
    if "<" in text or "\x1b" in text:
        text = _HTML_BLOCK.sub("\n", text) if any(_HTML_BLOCK.findall(text)) else text
        text = _STYLING.sub("", _HTML_BREAK.sub("\n", text))
    return nfc(_SPACES.sub(" ", _INVISIBLE.sub("", text))).strip()


def _entity(found: re.Match[str]) -> str:
    known = found[0][1] == "#" or found[0][1:] in html.entities.html5
    return html.unescape(found[0]) if known else found[0]


def parted(text: str, separator: str = r"[;|\n]") -> list[str]:
    """The values of a list, empty ones too. Nothing is parted inside brackets; `<a><b>` is a list."""
    if text[:1] + text[-1:] == "<>":
        return [part.strip() for part in re.split(r">[\s;,]*<", text[1:-1])]
    masked = text
    for _depth in range(3 if "(" in text or "[" in text else 0):
        masked = _BRACKETED.sub(lambda found: "_" * len(found[0]), masked)
    ends = [0, *(end for found in re.finditer(separator, masked) for end in found.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(ends[::2], ends[1::2], strict=True)]


def is_no_value(text: str) -> bool:
    """What a person, a formula or a database puts in a cell that has nothing to say."""
    return bool(_NO_VALUE.fullmatch(text))


def whole_number(text: str) -> str:
    """`1967.0` was 1967 until a program took it for a measurement."""
    if re.fullmatch(r"[1-9](?:[.,]\d+)?[Ee]\+0?[0-4]", text):
        text = f"{float(text.replace(',', '.')):g}"
    return found[1] if (found := re.fullmatch(r"(\d+)[.,]0{1,2}", text)) else text


def _plain_digits(text: str) -> str:
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def date_of(text: str, repairs: list[Finding]) -> tuple[str, str]:
    """What to write in the imprint, and the four characters for 008, which are empty if there is no year."""
    text = re.sub(r"^([12])[., '’](\d{3})(?:[.,]0+)?$", r"\1\2", whole_number(_plain_digits(text))).strip("/")
    if re.fullmatch(r"[1-5]\d{4}", text):
        year = str((_EXCEL_DAY_ZERO + timedelta(int(text))).year)
        message = M_("{value} was read as a spreadsheet's day number, in {year}.", value=text, year=year)
        repairs.append(doubt("date-from-serial", message, "260"))
        return year, year
    if re.fullmatch(r"(?:1\d|20)\d\d[01]\d(?:[0-3]\d)?", text):
        return text[:4], text[:4]
    if found := _YEAR.search(text):
        return found[0] if _FULL_DATE.fullmatch(text) else text, found[0]
    if (
        decade := re.search(r"(?<!\d)(1\d\d?|20\d?)[-?u_]", text)
        if not re.search(r"\d[-/]\w", text)
        else None
    ):
        return text, decade[1].ljust(4, "u")
    if re.search(r"\d", text):
        repairs.append(doubt("year-unclear", M_("The year in “{value}” is not clear.", value=text), "260"))
    return text, ""


def isbn_fields(text: str, repairs: list[Finding]) -> list[Field]:
    """Empty if the text holds nothing like an ISBN."""
    text = whole_number(_plain_digits(text).strip("=\"'"))
    if scientific := _SCIENTIFIC.fullmatch(text):
        digits, length = scientific[1] + (scientific[2] or ""), int(scientific[3]) + 1
        # A closing zero is not written, and the check digit tells whether that is all that is missing.
        restored = digits[:length].ljust(length, "0")
        if len(digits) < length - 1 or not valid_isbn(restored.zfill(10)):
            return _lost_digits(text, repairs)
        text = restored
    if re.fullmatch(r"\d{1,3}(?:,\d{3}){2,4}", text):
        text = text.replace(",", "")
    fields = []
    for written, qualifier in _ISBN.findall(text):
        number = re.sub(r"[^\dX]", "", written.upper())
        if len(number) < 10 and valid_isbn(number.zfill(10)):
            number = number.zfill(10)
            repairs.append(repair("isbn-zeros-restored", M_("An ISBN's leading zeros were restored."), "020"))
        if re.fullmatch(r"97[89]\d{4}000000", number):
            return _lost_digits(text, repairs)
        if not (valid := valid_isbn(number)):
            repairs.append(doubt("isbn-set-aside", M_("{value} is not a valid ISBN.", value=written), "020"))
        subfields = [("a" if valid else "z", number), ("q", qualifier)]
        fields.append(Field.data("020", "  ", [(code, value) for code, value in subfields if value]))
    return fields


def _lost_digits(text: str, repairs: list[Finding]) -> list[Field]:
    message = M_("The spreadsheet turned an ISBN into the number {value}, and digits were lost.", value=text)
    repairs.append(doubt("isbn-digits-lost", message, "020"))
    return []


def language_codes(text: str) -> list[str]:
    """Empty unless every language named is known."""
    if whole := _languages().get(fold(text)):
        return [whole]
    parts = (re.sub(r"(?<=^\w\w)[-_]\w\w$", "", part) for part in parted(text, r"[;,/|\n]| y | and | e "))
    codes = [_languages().get(fold(part), "") for part in parts if part]
    return codes if all(codes) else []


def country_code(text: str) -> str:
    """By name only: two letters could be MARC's code or ISO's, and `es` is El Salvador in one of them."""
    return _countries().get(fold(text), "")


def _by_name(name: str) -> dict[str, str]:
    current = [code for code in code_list(name).values() if not code.obsolete]
    return {
        fold(written): code.code for code in current for written in (code.fr, code.es, code.en) if written
    }


@cache
def _languages() -> dict[str, str]:
    from babel import Locale

    known = _by_name("languages")
    english, portuguese = Locale("en").languages, Locale("pt").languages
    others = {"castellano": "spa", "esp": "spa", "ing": "eng", "indonesia": "ind"}
    # ISO 639-2 has a second code for twenty languages, and programs outside libraries use that one.
    others |= dict(pair.split(":") for pair in _TERMINOLOGY_CODES.split())
    for short, name in english.items():
        if len(short) == 2 and (code := known.get(fold(name))):
            others |= {short: code, fold(portuguese.get(short, name)): code}
    return (
        known | {code: code for code in known.values()} | {k: v for k, v in others.items() if k not in known}
    )


@cache
def _countries() -> dict[str, str]:
    return _by_name("countries") | {"usa": "xxu", "eeuu": "xxu", "ee uu": "xxu", "eua": "xxu", "uk": "xxk"}
