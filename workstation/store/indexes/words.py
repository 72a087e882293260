"""The words of every record, by index, as the engine's word index keeps them.

Each field ends in a token that no word equals, so a phrase never runs from one field into the next. Codes,
numbers and whole subject terms are tokens too (`#l_spa`), so one expression answers most searches.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.headings import AUTHOR_TAGS, SERIES_TAGS, SUBJECT_TAGS, heading_of
from workstation.record.links import Link, links
from workstation.record.marc import SUBFIELD_MARK, Field, Record, once_per_record
from workstation.record.privacy import is_suppressed, may_be_marked_private, public_codes, public_part
from workstation.record.scripts import under_own_tag
from workstation.record.text import fold, nfc, signed_words, spaced, words
from workstation.store.database import Database
from workstation.store.fingerprints import Facts
from workstation.store.query import ANYWHERE, CITATION

TABLES = ()
Keys = tuple[str, ...]
"""The text of each column."""

COLUMNS = (
    "title", "variant", "author", "subject", "series", "conference", "publisher", "place", "edition",
    "journal", "notes", "abstract", "codes",
)  # fmt: skip
WORD_INDEXES = {
    **{column: (column,) for column in COLUMNS if column not in ("variant", "codes")},
    "title": ("title", "variant"),
    "maintitle": ("title",),
    CITATION: ("title", "variant", "author"),
    ANYWHERE: COLUMNS,
}
"""The columns that each index spans."""

STAFF_NOTES = "staff notes"
STAFF_MARK = "#x_"
"""Before each word of a note for the staff alone, and by itself at the end of one. They lie among the codes,
where no spelling, suggestion or search of the public's can come upon them."""

FIELD_END = "#"
SUBDIVISION = "--"
"""Between the terms of a subject, whether in subfields of their own or keyed into one."""
CODE_MARKS = {
    "descriptor": "#s_", "language": "#l_", "country": "#p_", "type": "#t_", "class": "#k_", "isbn": "#i_",
    "control": "#n_", "callnumber": "#c_", "link": "#w_", "suppressed": "#h_",
}  # fmt: skip

_HEADING = ""
# Notes about the file, the reproduction or the cataloguing say nothing of the work.
_TECHNICAL_NOTES = (506, 530, 533, 538, 539, 540, 583, 588)
_SOURCES: dict[str, tuple[tuple[str, str], ...]] = {
    **{str(tag): (("notes", "abcdgort"),) for tag in range(500, 600) if tag not in _TECHNICAL_NOTES},
    **dict.fromkeys(("130", "210", "222", "240", "242", "246", "247", "730", "740"), (("variant", "abnp"),)),
    **dict.fromkeys(AUTHOR_TAGS, (("author", _HEADING), ("variant", "t"))),
    **dict.fromkeys(("111", "711"), (("author", _HEADING), ("conference", _HEADING))),
    **dict.fromkeys(SUBJECT_TAGS, (("subject", _HEADING),)),
    **dict.fromkeys(SERIES_TAGS, (("series", "abnptv"),)),
    **dict.fromkeys(("260", "264"), (("place", "a"), ("publisher", "b"))),
    "245": (("title", "abknp"), ("notes", "c")),
    "250": (("edition", "ab"),),
    "520": (("abstract", "ab"),),
    "773": (("journal", "at"),),
}
_CODED = {
    **dict.fromkeys(("020", "022", "024", "027", "028", "088"), ("isbn", "az")),
    **dict.fromkeys(("050", "060", "080", "082", "084", "086", "090", "092", "099"), ("class", "a")),
    "041": ("language", "a"),
    "773": ("isbn", "xz"),
    "852": ("class", "h"),
    "952": ("class", "o"),
}
_PLACES = {column: place for place, column in enumerate(COLUMNS)}
_CODES = _PLACES["codes"]
_INDEXED = _SOURCES.keys() | _CODED.keys() | {"880"}
_MAY_BE_PRIVATE = {
    tag
    for tag in (*_SOURCES, "880")
    if public_codes(tag) != public_codes("245") or may_be_marked_private(tag)
}
_ELIDED = re.compile(r"(\w+)['’](\w+)")
_ISBN = re.compile(r"(?:97[89])?(\d{9})[\dx]")
_STANDARD_NUMBER = re.compile(r"\d[\d -]{6,}[\dXx](?![\w./])")
_LETTERS_OR_DIGITS = re.compile(r"\d+|[^\d ]+")
_DEWEY_CUT = re.compile(r"(?<=\d)/(?=[\d.])")
_LETTER_THEN_DIGIT = re.compile(r"(?<=[a-z])_(?=\d)")


def code_token(index: str, text: str) -> str:
    """The one token that stands for a code, a number or a whole subject term."""
    if index == "isbn":
        number = _STANDARD_NUMBER.match(text.strip())
        code = "".join(words(number[0] if number else text))
        # The ten-digit and the thirteen-digit form of an ISBN share these nine digits.
        code = isbn[1] if (isbn := _ISBN.fullmatch(code)) and not code.startswith("979") else code
    elif index == "class":
        # In a Dewey number a slash only shows where it may be cut short.
        code = _LETTER_THEN_DIGIT.sub("", "_".join(words(text.replace("/", ""))))
    elif index == "callnumber":
        code = "_".join(_LETTERS_OR_DIGITS.findall(fold(_DEWEY_CUT.sub("", text))))
    else:
        code = "_".join(signed_words(text))
    return CODE_MARKS[index] + code


def subject_terms(heading: str) -> tuple[str, ...]:
    return tuple(filter(None, (" ".join(signed_words(term)) for term in heading.split(SUBDIVISION))))


def indexed(text: str) -> str:
    if text.isascii() and "+" not in text and "#" not in text:
        return fold(text)
    return spaced(" ".join(signed_words(text)))


def passages(field: Field) -> list[tuple[str, str]]:
    """The folded text that a field gives to each column.

    `l'école` is found as it is typed, whole, and also by `école`, which is a passage of its own.
    What is for the staff alone gives none, or a reader could learn it by searching.
    """
    if field.tag in _MAY_BE_PRIVATE:
        if not (public := public_part(field)):
            return []
        field = under_own_tag(public)
    return _passages(field)


def staff_passages(field: Field) -> list[str]:
    if field.tag not in _MAY_BE_PRIVATE or public_part(field):
        return []
    return [text for _column, text in _passages(under_own_tag(field))]


def _passages(field: Field) -> list[tuple[str, str]]:
    found = []
    subfields = field.content.split(SUBFIELD_MARK)[1:]
    for column, codes in _SOURCES.get(field.tag, ()):
        if codes:
            text = " ".join([subfield[1:] for subfield in subfields if subfield[:1] in codes])
        else:
            text = " ".join(heading.terms) if (heading := heading_of(field)) else ""
        if text and (folded := indexed(text)):
            found.append((column, folded))
            if "'" in text or "’" in text:
                found += [(column, fold(" ".join(parts))) for parts in _ELIDED.findall(nfc(text))]
    return found


@lru_cache(maxsize=20_000)
def _tokens(field: Field) -> list[tuple[int, str]]:
    field = under_own_tag(field)
    found = [(_PLACES[column], f" {text} {FIELD_END} ") for column, text in passages(field)]
    for text in staff_passages(field):
        found.append((_CODES, "".join([f" {STAFF_MARK}{word} " for word in [*text.split(), ""]])))
    if field.tag in _CODED:
        index, codes = _CODED[field.tag]
        found += [(_CODES, f" {code_token(index, value)} ") for value in field.values(codes)]
    elif field.tag[0] == "6" and (heading := heading_of(field)):
        found += map(_term_token, heading.text.split(SUBDIVISION))
    return found


@lru_cache(maxsize=20_000)
def _term_token(term: str) -> tuple[int, str]:
    return _CODES, f" {code_token('descriptor', term)} "


@lru_cache(maxsize=2_000)
def _link_tokens(link: Link) -> str:
    return "".join(f" {code_token('link', f'{link.direction} {key}')} " for key in link.keys)


@lru_cache(maxsize=2_000)
def _common_codes(year: int | None, document_type: str, language: str, country: str) -> str:
    coded = (("type", document_type), ("language", language), ("country", country))
    return " ".join([str(year or ""), *[code_token(index, code) for index, code in coded if code], ""])


@once_per_record
def keys(record: Record) -> Keys:
    texts = [""] * len(COLUMNS)
    texts[_CODES] = _common_codes(
        summary.year(record),
        summary.document_type(record),
        summary.language_code(record),
        summary.country_code(record),
    )
    if control_number := record.value("001"):
        texts[_CODES] += code_token("control", control_number)
    if is_suppressed(record):
        texts[_CODES] += f" {code_token('suppressed', '1')} "
    marks = dict.fromkeys([summary.call_number(record), *(copy.call_number for copy in copies(record))])
    texts[_CODES] += "".join([f" {code_token('callnumber', mark)} " for mark in marks if mark])
    texts[_CODES] += "".join([_link_tokens(link) for link in links(record)])
    for field in record.fields:
        if field.tag in _INDEXED:
            for place, text in _tokens(field):
                # Records repeat a heading for each thesaurus; once is enough to find it.
                if text not in texts[place]:
                    texts[place] += text
    return tuple(texts)


def add(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.words.add(entries)


def remove(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.words.remove(entries)


def contents(catalogue: Database) -> Facts:
    return catalogue.words.contents()


def expected(entries: Sequence[tuple[int, Keys]]) -> Facts:
    """Each engine stores words in its own way, so `WordIndex.expected` says."""
    return ()
