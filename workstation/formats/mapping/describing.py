"""A record as values with roles, for the formats that are not MARC. The reverse of `building`."""

import re

from workstation.formats.output import Output
from workstation.profile.codes import code_list
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.headings import SUBJECT_TAGS, heading_of, name_of
from workstation.record.marc import Field, Record
from workstation.record.names import parse_name
from workstation.record.text import nfc, printable, trim

Description = dict[str, list[str]]

_NAME_TAGS = ("100", "700", "720", "110", "710", "111", "711")
_SIMPLE = (
    ("other_title", ("246",), "ab"), ("edition", ("250",), "ab"), ("extent", ("300",), "abce"),
    ("series", ("440", "490"), "av"), ("isbn", ("020",), "a"), ("issn", ("022",), "a"),
    ("note", ("500", "504", "505", "590"), "agrt"), ("abstract", ("520",), "ab"),
    ("report_number", ("027", "088"), "a"),
)  # fmt: skip
_CARRIED = {
    "001", "003", "005", "008", "024", "041", "245", "260", "264", "502", "773", "852", "856", "952", "099",
    *_NAME_TAGS, *SUBJECT_TAGS, *(tag for _role, tags, _codes in _SIMPLE for tag in tags),
}  # fmt: skip
_NUMBERING = (
    ("volume", r"\b(?:vol|v|t)\. ?([^\s,;:()]+)"),
    ("issue", r"\b(?:no|n|núm|num|nro)\. ?([^\s,;:()]+)"),
    ("pages", r"\b(?:pp?|págs?)\. ?([^\s,;()]*\w)"),
)


def describe(record: Record, output: Output) -> Description:
    """Each value is one line. The fields that have no role are noted on the output."""
    output.written.uncarried.update({tag for tag, _content in record.fields} - _CARRIED)
    title = record.first("245") or Field("245", "")
    imprint = summary.imprint(record) or Field("260", "")
    language, country = (
        summary.language_code(record),
        code_list("countries").get(summary.country_code(record)),
    )
    found: Description = {
        "id": [summary.control_number(record)],
        "type": [summary.document_type(record)],
        "title": [summary.title(record)],
        "responsibility": [trim(title.get("c"))],
        "year": [str(summary.year(record) or "")],
        "place": [trim(place) for place in imprint.values("a")],
        "publisher": [trim(publisher) for publisher in imprint.values("b")],
        "country": [country.name if country and country.code != "xx" else ""],
        "language": [language.replace("und", ""), *(c for f in record.all("041") for c in f.values("a"))],
        "doi": [field.get("a") for field in record.all("024") if field.get("2").lower() == "doi"],
        "url": [url for field in record.all("856") for url in field.values("u")],
        "descriptor": [heading.text for heading in map(heading_of, record.all(*SUBJECT_TAGS)) if heading],
        "thesis": [trim(record.value("502", "b") or record.value("502", "a"))],
        "institution": [trim(record.value("502", "c"))],
    }
    for role, tags, codes in _SIMPLE:
        texts = [" ".join(value.strip() for value in field.values(codes)) for field in record.all(*tags)]
        found[role] = [
            text if role in ("note", "abstract", "extent", "edition") else trim(text) for text in texts
        ]
    for field in record.all(*_NAME_TAGS):
        found.setdefault(_name_role(field), []).append(_cited_name(field))
    if host := record.first("773"):
        _add_host(found, host)
    description = {
        role: list(dict.fromkeys(filter(None, map(_line, texts)))) for role, texts in found.items()
    }
    # These stay in step, a place for each copy, so empty ones count.
    held = copies(record)
    for role in ("inventory", "barcode", "branch", "call_number"):
        texts = [_line(getattr(copy, role)) for copy in held]
        description[role] = [] if not any(texts) else texts[:1] if len(set(texts)) == 1 else texts
    description["call_number"] = description["call_number"] or [_line(summary.call_number(record))]
    return {role: texts for role, texts in description.items() if any(texts)}


def _line(text: str) -> str:
    return printable(nfc(text)).strip()


def _cited_name(field: Field) -> str:
    """With its `Jr.` or `Sor`, which a reader of the citation would put back."""
    titles = field.values("c") if field.tag[1:] == "00" else []
    return ", ".join(
        [name_of(field), *(text for text in map(trim, titles) if parse_name(f"A, B, {text}").title)]
    )


def _name_role(field: Field) -> str:
    if field.tag[1:] in ("10", "11"):
        return "body" if field.tag[1:] == "10" else "meeting"
    relator = " ".join(field.values("e4")).lower()
    return (
        "editor"
        if relator.startswith(("ed", "comp.", "compil", "coord"))
        else "translator"
        if relator.startswith("tr")
        else "author"
    )


def _add_host(found: Description, host: Field) -> None:
    in_journal = found["type"] == ["article"] or host.get("7")[3:4] == "s"
    found["journal" if in_journal else "host"] = [trim(host.get("t"))]
    found["host_author"] = [trim(host.get("a"))]
    found["issn"] += host.values("x")
    found["isbn"] += host.values("z")
    where = " ".join(host.values("g"))
    for role, pattern in _NUMBERING:
        found[role] = re.findall(pattern, where, re.IGNORECASE)[:1]
    if not any(found[role] for role, _pattern in _NUMBERING):
        found["pages"] = [trim(where)]
    if not found["publisher"] and (imprint := re.match(r"(?:(.*?) ?: )?(.*?),? ?\W?\d{4}", host.get("d"))):
        found["place"], found["publisher"] = [imprint[1] or ""], [imprint[2]]
