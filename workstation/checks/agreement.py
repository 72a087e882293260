"""Fields that must agree with each other. None of these is an error: either side may be the right one."""

import re
from collections.abc import Iterator
from functools import lru_cache

from workstation.checks.articles import nonfiling_count, possible_count
from workstation.checks.finding import Finding, Severity
from workstation.checks.illustrations import GENERAL, illustration_codes
from workstation.checks.wording import coded, quoted
from workstation.language import M_, Message
from workstation.profile.codes import code_list
from workstation.profile.definitions import material
from workstation.record.marc import SUBFIELD_MARK, Field, Record
from workstation.record.summary import language_code
from workstation.record.text import NON_SORTING

_YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")
_ONE_YEAR = re.compile(r"\W*c?((?:1[4-9]|20)\d\d)[\].]*")
# The types of date whose first date is that of the imprint.
_IMPRINT_DATES = ("s", "t", "r", "e", "p", "m")
_NONFILING_INDICATOR = {
    "130": 0,
    "630": 0,
    "730": 0,
    "740": 0,
    "222": 1,
    "240": 1,
    "242": 1,
    "243": 1,
    "440": 1,
    "830": 1,
}
_ILLUSTRATIONS = slice(18, 22)


def agreement_findings(record: Record) -> list[Finding]:
    findings: list[Finding] = []
    present = dict(record.fields)
    fixed = record.first("008")
    if fixed and len(fixed.content) >= 38:
        findings += _date(record, fixed)
        if "041" in present:
            findings += _first_code(record, fixed, "041", 35, "language-disagrees")
        if "044" in present:
            findings += _first_code(record, fixed, "044", 15, "country-disagrees")
        if material(record.leader) == "books":
            findings += _illustrations(record, fixed)
    if title := record.first("245"):
        findings += _nonfiling(record, title, 1, language_code(record))
        findings += _title_entry(record, title)
    for tag in sorted(_NONFILING_INDICATOR.keys() & present):
        for field in record.all(tag):
            findings += _nonfiling(record, field, _NONFILING_INDICATOR[tag], None)
    if "490" in present:
        findings += _series(record)
    if linked := [field for field in record.fields if "\x1f6" in field.content]:
        findings += _links(record, linked)
    return findings


def _finding(
    code: str,
    record: Record,
    field: Field,
    at: int,
    message: Message,
    mend: str = "",
    severity: Severity = "warning",
) -> Finding:
    fix = field.content[:at] + mend + field.content[at + len(mend) :] if mend else None
    return Finding(code, severity, field.tag, message, record.fields.index(field), "", at, fix)


def _date(record: Record, fixed: Field) -> Iterator[Finding]:
    kind, first = fixed.content[6], fixed.content[7:11]
    if first in (record.value("264", "c") or record.value("260", "c")):
        return
    dates = " ".join(date for field in record.all("260", "264") for date in field.values("c"))
    if kind in _IMPRINT_DATES and first.isdigit():
        years = [int(year) for year in _YEAR.findall(dates)]
        if years and not min(years) <= int(first) <= max(years):
            message = M_(
                "008/07-10 has {year}, but the imprint has {found}.", year=first, found=quoted(dates)
            )
            yield _finding("date-disagrees", record, fixed, 7, message)
    elif kind in "sn" and not first.strip("u ") and (year := _ONE_YEAR.fullmatch(dates)):
        message = M_("008/07-10 has no year, but the imprint has {found}.", found=quoted(dates))
        yield _finding("date-disagrees", record, fixed, 6, message, f"s{year[1]}    ")


def _first_code(record: Record, fixed: Field, tag: str, at: int, name: str) -> Iterator[Finding]:
    """041 and 044 begin with the code that 008 has."""
    field = record.first(tag)
    if field is None or field.indicators[1] == "7":
        return
    own = fixed.content[at : at + 3].strip()
    codes = [
        value[start : start + 3].strip() for value in field.values("ad") for start in range(0, len(value), 3)
    ]
    if codes and own != codes[0] and own not in ("mul", "zxx", "vp", "|||"):
        message = M_(
            "{position} has {found}, but {tag} begins with {other}.",
            position=f"008/{at}-{at + 2}",
            found=coded(own),
            tag=tag,
            other=quoted(codes[0]),
        )
        certain = own in ("", "und", "xx") and codes[0] in code_list(
            "languages" if tag == "041" else "countries"
        )
        yield _finding(name, record, fixed, at, message, codes[0].ljust(3) if certain else "")


def _illustrations(record: Record, fixed: Field) -> Iterator[Finding]:
    collation = record.first("300")
    if collation and (found := _illustration_fault(fixed.content[_ILLUSTRATIONS], collation.get("b"))):
        message, mend = found
        # Plates are counted in the extent, and a work of maps says so there.
        if mend or not any(
            illustration_codes(field.content.replace(SUBFIELD_MARK, " ")) for field in record.all("300")
        ):
            yield _finding("illustrations-disagree", record, fixed, _ILLUSTRATIONS.start, message, mend)


@lru_cache(maxsize=2000)
def _illustration_fault(text: str, details: str) -> tuple[Message, str] | None:
    if "|" in text:
        return None
    have, wanted = text.replace(" ", ""), illustration_codes(details)
    # Charts, photographs and the like may all be coded as illustrations in general.
    missing = [code for code in wanted if code not in have and not (have and code == GENERAL)]
    if GENERAL in have:
        missing = [code for code in missing if code in "bc"]
    if missing and len(have) < len(text):
        mend = "".join(sorted({*have, *wanted}))[: len(text)].ljust(len(text))
        message = M_(
            "008/18-21 (illustrations) has {found}, but the collation says {details}; expected {expected}.",
            found=coded(text),
            details=quoted(details.strip(" ;+")),
            expected=mend.strip(),
        )
        return message, mend
    if have and not details:
        return M_("008/18-21 has {found}, but the collation names no illustrations.", found=coded(text)), ""
    return None


def _nonfiling(record: Record, field: Field, which: int, language: str | None) -> Iterator[Finding]:
    """With no language, as for a uniform title, only a count that was given is judged."""
    given = field.content[which : which + 1]
    if not "0" <= given <= "9" or (language is None and given == "0"):
        return
    count, title = int(given), field.get("a")
    if NON_SORTING.match(title):
        return
    expected = nonfiling_count(title, language or "")
    if count == expected or (count and count == possible_count(title, language)):
        return
    if not count:
        message = M_(
            "The title begins with the article {found}, so the non-filing count is {expected}, not 0.",
            found=quoted(title[:expected].strip()),
            expected=expected,
        )
    else:
        expected = expected or possible_count(title, language)
        message = M_(
            "A non-filing count of {count} files the title under {found}; expected {expected}.",
            count=count,
            found=quoted(title[count : count + 16]),
            expected=expected,
        )
    # A whole word that is skipped may be an article of a language that is not listed.
    certain = expected or title[count - 1 : count + 1].isalnum() or title[count : count + 1] == " "
    yield _finding("nonfiling-disagrees", record, field, which, message, str(expected) if certain else "")


def _title_entry(record: Record, title: Field) -> Iterator[Finding]:
    traced, main = title.content[:1], record.first("100", "110", "111", "130")
    if traced == "1" and main is None:
        message = M_("The first indicator is 1, but there is no main entry (1XX); expected 0.")
        yield _finding("indicator-disagrees", record, title, 0, message, "0")
    elif traced == "0" and main:
        message = M_("The first indicator is 0, but there is a main entry ({tag}); 1 is usual.", tag=main.tag)
        yield _finding("indicator-disagrees", record, title, 0, message, severity="note")


def _series(record: Record) -> Iterator[Finding]:
    series = record.first("490")
    if series and series.content[:1] == "1" and not record.first("800", "810", "811", "830"):
        message = M_(
            "The first indicator says that the series is traced, but there is no 800, 810, 811 or 830."
        )
        yield _finding("indicator-disagrees", record, series, 0, message)


def _links(record: Record, linked: list[Field]) -> Iterator[Finding]:
    """A field and its 880 name each other, with one occurrence number. 00 stands for no partner."""
    ends = {(field.tag, field.get("6")[:6]) for field in linked}
    for field in linked:
        other, _hyphen, number = field.get("6")[:6].partition("-")
        if number.isdigit() and number != "00" and (other, f"{field.tag}-{number}") not in ends:
            message = M_(
                "$6 links to a {tag} with occurrence number {number}, but there is none.",
                tag=other,
                number=number,
            )
            yield _finding("linkage-invalid", record, field, field.content.index("\x1f6") + 2, message)
