"""The short and MARC displays of a record, as labelled rows, and all three displays as plain text."""

from collections.abc import Iterable
from dataclasses import dataclass

from workstation.errors import AsientoError
from workstation.holdings.whereabouts import whereabouts
from workstation.language import N_, _, format_count, ngettext
from workstation.profile.codes import code_list
from workstation.record import summary
from workstation.record.citation import card_text
from workstation.record.copies import ON_ORDER, Copy, copies
from workstation.record.headings import AUTHOR_TAGS, SERIES_TAGS, heading_of
from workstation.record.marc import Field, Record
from workstation.record.text import nfc, trim
from workstation.record.wrapping import wrapped
from workstation.store.query import ANYWHERE

STYLES = {"short": N_("Short"), "card": N_("Card"), "marc": N_("MARC")}


@dataclass(frozen=True, slots=True)
class Row:
    label: str
    """Empty for a further occurrence."""
    text: str
    index: str
    """The index that this text is found by."""


def is_on_order(record: Record) -> bool:
    return any(copy.status == ON_ORDER for copy in copies(record))


def records_found(total: int) -> str:
    return ngettext("{count} record", "{count} records", total).format(count=format_count(total))


def hit_line(record: Record) -> str:
    """A hit in a list: title, first authors, year, and where its copies are."""
    names = summary.authors(record)
    line = " / ".join(filter(None, (summary.title(record), "; ".join(names[:2]) + "…" * (len(names) > 2))))
    year = summary.year(record)
    held = [row.text for row in copy_rows(record)]
    return line + (f" ({year})" if year else "") + (f" [{'; '.join(held)}]" if held else "")


def language_name(code: str) -> str:
    known = code_list("languages").get(code)
    return known.name if known else code


def _rows(label: str, texts: Iterable[str], index: str = ANYWHERE) -> list[Row]:
    distinct = dict.fromkeys(filter(None, texts))
    return [Row("" if place else label, text, index) for place, text in enumerate(distinct)]


def _joined(fields: Iterable[Field | None], codes: str) -> list[str]:
    return [trim(" ".join(value.strip() for value in field.values(codes))) for field in fields if field]


def short_rows(record: Record, number: int | None = None) -> list[Row]:
    """What tells a reader whether this is the work and where it is comes first."""
    language = summary.language_code(record)
    kind = [
        _(summary.DOCUMENT_TYPES[summary.document_type(record)]),
        language_name(language) * (language != "und"),
    ]
    imprint = _joined([summary.imprint(record)], "abc") or [str(summary.year(record) or "")]
    control_number = summary.control_number(record)
    identity = [str(number or ""), f"({control_number})" if control_number and number else control_number]
    return [
        *_rows(_("Title"), [summary.title(record)], "title"),
        *_rows(_("Authors"), (h.text for h in map(heading_of, record.all(*AUTHOR_TAGS)) if h), "author"),
        *_rows(_("Edition"), _joined(record.all("250"), "ab"), "edition"),
        *_rows(_("In"), _joined(record.all("773"), "atdg"), "journal"),
        *_rows(_("Published"), imprint, "publisher"),
        *_rows(_("Call number"), [summary.call_number(record)], "class"),
        *copy_rows(record),
        *_rows(_("Descriptors"), summary.descriptors(record), "subject"),
        *_rows(_("Abstract"), [summary.abstract(record)], "abstract"),
        *_rows(_("Series"), _joined(record.all("440", "490") or record.all(*SERIES_TAGS), "atnpv"), "series"),
        *_rows(_("Description"), _joined(record.all("300"), "abce")),
        *_rows(_("Other titles"), _joined(record.all("130", "240", "246", "740"), "abnp"), "title"),
        *_rows(_("Notes"), _joined(record.all("500", "502", "504", "505"), "abcdgrt"), "notes"),
        *_rows("ISBN", _joined(record.all("020"), "aq"), "isbn"),
        *_rows("ISSN", _joined(record.all("022"), "a"), "isbn"),
        *_rows(_("Online"), (field.get("u") for field in record.all("856")), "link"),
        *_rows(_("Type"), [", ".join(filter(None, kind))], "type"),
        *_rows(_("Record"), [" ".join(filter(None, identity))], "control"),
    ]


def copy_rows(record: Record) -> list[Row]:
    shelf_mark = summary.call_number(record)
    lines = [line for copy in copies(record) if (line := _copy_line(copy, shelf_mark))]
    return [Row("" if place else _("Copies"), line, "inventory") for place, line in enumerate(lines)]


def _copy_line(copy: Copy, shelf_mark: str) -> str:
    own_mark = copy.call_number if copy.call_number != shelf_mark else ""
    status = whereabouts(copy).remark.upper()
    return ", ".join(filter(None, (copy.inventory, copy.branch, own_mark, _form_name(copy.form), status)))


def _form_name(form: str) -> str:
    if not form:
        return ""
    from workstation.profile.shipped import shipped_profile

    entry = shipped_profile().lookup("forms").find(form)
    return str(entry.name) if entry and entry.name else form


def marc_rows(record: Record) -> list[Row]:
    rows = [Row("LDR", record.leader, "leader")]
    for field in record.fields:
        line = nfc(str(field))
        cut = 3 if field.is_control else 6
        rows.append(Row(line[:cut], line[cut + 1 :], ANYWHERE))
    return rows


def checked_style(style: str) -> str:
    if style not in STYLES:
        raise AsientoError(_("The displays are {styles}.").format(styles=", ".join(STYLES)))
    return style


def as_text(record: Record, number: int | None, style: str, width: int) -> str:
    if checked_style(style) == "marc":
        return nfc(str(record))
    if style == "card":
        return "\n\n".join(filter(None, (card_text(record, width), _labelled(copy_rows(record), width))))
    return _labelled(short_rows(record, number), width)


def _labelled(rows: list[Row], width: int) -> str:
    margin = max((len(row.label) for row in rows), default=0) + 2
    # An address stays whole, so that it can be copied.
    texts = ("\n".join(wrapped(row.text, width, margin, margin + 2, whole_words=True)) for row in rows)
    return "\n".join(row.label + text[len(row.label) :] for row, text in zip(rows, texts, strict=True))
