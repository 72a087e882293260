"""Filing keys: plain strings that sort, by code point, in the order a library files."""

import re
import unicodedata

from workstation.record.heading_keys import with_signs
from workstation.record.marc import Record
from workstation.record.summary import title_field, title_text
from workstation.record.text import NON_SORTING, fold, nfc, without_marks

_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(r"\d+")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[,.]\d{3})+(?![.,]?\d)")
_LONGEST_BARE_ARTICLE = 3

_DEWEY = re.compile(r"\d{3}[/']?\.[\d/']+(?!\S)")
_DECIMAL_CLASS = re.compile(r"\d{1,3}(?![\d])(?:\([^)]*\)|\"[^\"]*\"|\s*[:+]\s*(?=\d)|[\d./='-])*")
_LETTERED_CLASS = re.compile(r"(\D+)(\d+)(?:\.(\d+))?(?=$|\s|\.?[^\W\d])")
_CUTTER = re.compile(r"\b(?!(?:v|vol|t|no|pt|c|ej)\d)([^\W\d]{1,3})(\d+)|\d+")
# The signs of the UDC in its filing order, all before a further digit. The empty one ends the number.
_UDC_SIGNS = ("+", "/", "", ":", "=", "(0", "(", "(=", '"', "-0", ".0", "-", "'")
_UDC_RANK = {sign: chr(ord("!") + rank) for rank, sign in enumerate(_UDC_SIGNS)} | {")": " "}
_UDC_SIGN = re.compile(r"\([0=]|[-.]0|\D")


def filing_key(text: str) -> str:
    """Word by word, without case or accents; ñ after n; numbers by value."""
    if not _DIGIT.search(text):
        key = _letters(text)
        return key if text.isascii() else _NUMBER.sub(_by_value, key)
    text = _THOUSANDS.sub(lambda number: number[0].replace(",", "").replace(".", ""), text)
    return _NUMBER.sub(_by_value, _letters(text))


def term_filing(term: str) -> str:
    """A term of a heading: C, C# and C++ are three."""
    return with_signs(term, filing_key)


def title_key(record: Record) -> str:
    """The title's filing key, after its non-filing article."""
    return filing_key(filed_title(record))


def filed_title(record: Record) -> str:
    """The title without what is not filed under, unless that is all of it."""
    field = title_field(record)
    if field is None:
        return ""
    count, title = field.indicators[1], title_text(field)
    filed = without_article(title, int(count) if "0" <= count <= "9" else 0)
    return without_marks(filed if any(map(str.isalnum, filed)) else title)


def without_article(title: str, count: int) -> str:
    """The title after `count` non-filing characters. A count that would cut a word is not obeyed.

    Real counts are often one out: they leave out the space, or count a diacritic as a character.
    """
    marked = NON_SORTING.search(title)
    # Marks say exactly what a count only suggests, and nobody agrees whether to count them.
    if not count or (marked and marked.start() < count):
        return NON_SORTING.sub("", title).lstrip() if marked else title
    title = NON_SORTING.sub("", nfc(title)).lstrip()
    counted = unicodedata.normalize("NFD", title)[:count]
    cuts = [count, len(nfc(counted)), count - 1, *([count + 1] if count <= _LONGEST_BARE_ARTICLE else [])]
    for cut in cuts:
        if 0 < cut < len(title) and (not title[cut - 1].isalnum() or title[cut - 1] in "ʼʻ"):
            return title[cut:]
    return title


def shelf_key(call_number: str) -> str:
    """Dewey and UDC numbers digit by digit, LC classes by value, Cutter numbers as decimals.

    Other marks, such as SuDoc numbers or `Box 12`, file word by word with their numbers by value.
    """
    mark = nfc(call_number).strip()
    if dewey := _DEWEY.match(mark):
        mark = dewey[0].replace("/", "").replace("'", "") + mark[dewey.end() :]
    if decimal := _DECIMAL_CLASS.match(mark):
        signs = _UDC_SIGN.sub(lambda sign: _UDC_RANK.get(sign[0], ""), decimal[0].rstrip("./-"))
        return signs + _UDC_RANK[""] + _book_number(mark[decimal.end() :])
    if ":" not in mark and (lettered := _LETTERED_CLASS.match(mark)):
        letters, whole, fraction = lettered.groups("")
        return f"{_letters(letters)} {_padded(whole)}{fraction} {_book_number(mark[lettered.end() :])}"
    return _NUMBER.sub(_by_value, _letters(mark))


def _letters(text: str) -> str:
    if not text.isascii() and "ñ" in (lower := nfc(text).lower()):
        return "n~".join(fold(f"x{part}x")[1:-1] for part in lower.split("ñ")).strip()
    return fold(text)


def _book_number(text: str) -> str:
    """What follows the class: a Cutter's digits stay as they are; years and volumes go by value."""
    return _CUTTER.sub(lambda found: found[0] if found[1] else _padded(found[0]), _letters(text))


def _by_value(number: re.Match[str]) -> str:
    return _padded(number[0])


def _padded(digits: str) -> str:
    digits = digits.lstrip("0") or "0"
    return f"{min(len(digits), 99):02d}{digits}"
