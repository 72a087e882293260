"""What follows from the imprint: the coded dates, the copyright date, and what is not known."""

import re

from workstation.keying.coded import place_of_tag, with_codes
from workstation.keying.punctuation import field_of, parts_of, punctuated, set_texts
from workstation.keying.terms import term
from workstation.profile.library import Profile
from workstation.record import summary
from workstation.record.marc import Field, Record

_DATE = re.compile(r"(?<![0-9])(?:[12][0-9]{3}(?![0-9])|[12][0-9]{2}-|[12][0-9]--)")


def _imprint_date(record: Record) -> str:
    imprint = summary.imprint(record)
    return next((part.text for part in parts_of(imprint) if part.code == "c"), "") if imprint else ""


def coded_dates(_profile: Profile, before: Record, record: Record) -> Record:
    stated = _imprint_date(record)
    if stated == _imprint_date(before):
        return record
    kind, years = _kind_and_years(stated, serial=record.leader[7:8] in ("s", "i"))
    if kind == "s" and record.value("008")[6:7] in ("t", "r", "p"):
        # The second date, of copyright or of the original, does not come from here.
        return with_codes(record, 7, years[:4])
    return with_codes(record, 6, kind + years)


def _kind_and_years(stated: str, serial: bool) -> tuple[str, str]:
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
    if last and between.rstrip().endswith(("c", "©", "p", "℗")):
        return "t", first + last
    return "s", first + "    "


def thesis_year(_profile: Profile, before: Record, record: Record) -> Record:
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


def completed(profile: Profile, before: Record, record: Record) -> Record:
    """Both codes have a published item say which of its place and its publisher is not known."""
    imprint = summary.imprint(record)
    if imprint is None or imprint in before.fields:
        return record
    parts, indicators, apart = parts_of(imprint), imprint.indicators, []
    if imprint.tag == "264" and (found := re.fullmatch(r"(.+), ([©℗][0-9]{4})", _imprint_date(record))):
        set_texts(parts, "264", "c", [found[1]])
        record = record.with_fields(f for f in record.fields if (f.tag, f.indicators[1]) != ("264", "4"))
        apart = [Field.data("264", " 4", [("c", found[2])])]
    if summary.imprint(before) is None:
        if summary.document_type(record) == "thesis" and not imprint.get("b"):
            indicators = " 0" if imprint.tag == "264" else indicators
        elif imprint.values("ab") and record.leader[6:7] != "t":
            unknown = {"a": "no-place", "b": "no-publisher"}
            # AACR2 wants a date estimated, and a serial's comes only from its first issue.
            unknown |= {"c": "no-date"} if profile.rules == "rda" and record.leader[7:8] == "m" else {}
            for code, name in unknown.items():
                if not imprint.get(code):
                    set_texts(parts, imprint.tag, code, [term(profile, name)])
    written = field_of(imprint.tag, indicators, parts, punctuated(record))
    return record.replacing(record.fields.index(imprint), written, *apart)
