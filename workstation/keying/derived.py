"""What nobody has to type, because it follows from the rest. It is worked out when its source changes."""

import re

from workstation.checks.articles import nonfiling_count
from workstation.checks.illustrations import illustration_codes
from workstation.keying.coded import place_of_tag, with_codes
from workstation.keying.names import MAIN_ENTRIES
from workstation.keying.punctuation import field_of, parts_of, punctuated, set_texts
from workstation.profile.definitions import material
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.marc import Record

_DATE = re.compile(r"(?<![0-9])(?:[12][0-9]{3}(?![0-9])|[12][0-9]{2}-|[12][0-9]--)")
_CARRIERS = {"online": "o", "microfiche": "b", "photocopy": "r"}


def derive(before: Record, record: Record) -> Record:
    for step in (_dates, _thesis_year, _title_indicators, _illustrations, _bibliography, _carrier):
        record = step(before, record)
    return record


def _imprint_date(record: Record) -> str:
    imprint = summary.imprint(record)
    return next((part.text for part in parts_of(imprint) if part.code == "c"), "") if imprint else ""


def _dates(before: Record, record: Record) -> Record:
    stated = _imprint_date(record)
    if stated == _imprint_date(before):
        return record
    kind, years = _coded_dates(stated, serial=record.leader[7:8] in ("s", "i"))
    if kind == "s" and record.value("008")[6:7] in ("t", "r", "p"):
        # The second date, of copyright or of the original, does not come from here.
        return with_codes(record, 7, years[:4])
    return with_codes(record, 6, kind + years)


def _coded_dates(stated: str, serial: bool) -> tuple[str, str]:
    stated = stated.rpartition("i.e.")[2]
    found = list(_DATE.finditer(stated))
    if not found:
        return ("u" if serial else "n"), "uuuuuuuu"
    first = found[0][0].replace("-", "u")
    between = stated[found[0].end() : found[1].start() if found[1:] else None].strip("[]?<> ")
    last = found[1][0].replace("-", "u") if found[1:] else ""
    if short := re.match(r"-([0-9]{2})\b", between):
        last = first[:2] + short[1]
    ranging = between.startswith("-")
    if serial:
        return ("d", first + last) if ranging and last else ("c", first + "9999")
    if ranging:
        return "m", first + (last or "9999")
    if last and between in ("or", "o", "and", "y"):
        return "q", first + last
    if last and between.rstrip().endswith(("c", "©")):
        return "t", first + last
    return "s", first + "    "


def _thesis_year(before: Record, record: Record) -> Record:
    place = place_of_tag(record, "502")
    year, earlier = summary.year(record.without("502")), summary.year(before.without("502"))
    if place is None or not record.fields[place].values("bc") or (before.first("502") and year == earlier):
        return record
    parts = parts_of(record.fields[place])
    if [part.text for part in parts if part.code == "d"] not in ([], [str(earlier)]):
        return record
    set_texts(parts, "502", "d", [str(year)] if year else [])
    return record.replacing(
        place, field_of("502", record.fields[place].indicators, parts, punctuated(record))
    )


def _article(record: Record) -> str:
    return str(nonfiling_count(record.value("245", "a"), summary.language_code(record)))


def _title_indicators(before: Record, record: Record) -> Record:
    place = place_of_tag(record, "245")
    if place is None:
        return record
    title, new = record.fields[place], before.first("245") is None
    traced, skipped = title.indicators[0], title.indicators[1]
    has_main = record.first(*MAIN_ENTRIES) is not None
    if new or has_main != (before.first(*MAIN_ENTRIES) is not None):
        traced = "1" if has_main else "0"
    # A count that a cataloguer set by hand stays while the title opens with the same word.
    same_opening = record.value("245", "a").split()[:1] == before.value("245", "a").split()[:1]
    if new or not same_opening or skipped == _article(before):
        skipped = _article(record)
    if traced + skipped == title.indicators:
        return record
    return record.replacing(place, title.with_indicators(traced + skipped))


def _illustrations(before: Record, record: Record) -> Record:
    codes = illustration_codes(record.value("300", "b"))
    if codes == illustration_codes(before.value("300", "b")) or material(record.leader) != "books":
        return record
    return with_codes(record, 18, codes.ljust(4)[:4])


def _bibliography(before: Record, record: Record) -> Record:
    noted = record.first("504") is not None
    if noted == (before.first("504") is not None) or material(record.leader) != "books":
        return record
    contents = set(record.value("008")[24:28]) - {" ", "|", "b"} | ({"b"} if noted else set())
    return with_codes(record, 24, "".join(sorted(contents)).ljust(4)[:4])


def _carrier_held(record: Record) -> str:
    carriers = {_CARRIERS.get(copy.form, " ") for copy in copies(record)}
    return carriers.pop() if len(carriers) == 1 else " "


def _carrier(before: Record, record: Record) -> Record:
    """The form of item follows the form held, unless the record came saying otherwise."""
    was, now = _carrier_held(before), _carrier_held(record)
    if was == now or record.value("008")[23:24] != was or material(record.leader) not in ("books", "serials"):
        return record
    return with_codes(record, 23, now)
