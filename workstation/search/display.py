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
from workstation.record.scripts import in_own_script
from workstation.record.text import nfc, trim
from workstation.record.wrapping import wrapped
from workstation.search.related import Surroundings
from workstation.store.query import ANYWHERE
from workstation.store.stored import Stored

STYLES = {"short": N_("Short"), "card": N_("Card"), "marc": N_("MARC")}
_ISSUES_IN_A_HIT = 2
ALONE = Surroundings()
"""For a record that is in no catalogue."""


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


def titles(record: Record) -> list[str]:
    """The title, and the same in its own script."""
    return list(dict.fromkeys(filter(None, map(summary.title, (record, in_own_script(record))))))


def hit_line(record: Record, around: Surroundings = ALONE) -> str:
    """A hit in a list: title, first authors, year, and where its copies are."""
    names = summary.authors(record)
    line = " / ".join(
        filter(None, (" = ".join(titles(record)), "; ".join(names[:2]) + "…" * (len(names) > 2)))
    )
    year = summary.year(record)
    held = [row.text for row in copy_rows(record, around)]
    if record.leader[7:8] == "s" and len(held) > _ISSUES_IN_A_HIT:
        held[_ISSUES_IN_A_HIT:] = [
            _("and {count} more").format(count=format_count(len(held) - _ISSUES_IN_A_HIT))
        ]
    return line + (f" ({year})" if year else "") + (f" [{'; '.join(held)}]" if held else "")


def language_name(code: str) -> str:
    known = code_list("languages").get(code)
    return known.name if known else code


def _rows(label: str, texts: Iterable[str], index: str = ANYWHERE) -> list[Row]:
    distinct = dict.fromkeys(filter(None, texts))
    return [Row("" if place else label, text, index) for place, text in enumerate(distinct)]


def _joined(fields: Iterable[Field | None], codes: str) -> list[str]:
    return [trim(" ".join(value.strip() for value in field.values(codes))) for field in fields if field]


def short_rows(record: Record, number: int | None = None, around: Surroundings = ALONE) -> list[Row]:
    """What tells a reader whether this is the work and where it is comes first."""
    language = summary.language_code(record)
    own = in_own_script(record)
    both = record.with_fields([*record.fields, *own.fields]) if own.fields else record
    kind = [
        _(summary.DOCUMENT_TYPES[summary.document_type(record)]),
        language_name(language) * (language != "und"),
    ]
    imprint = _joined(map(summary.imprint, (record, own)), "abc") or [str(summary.year(record) or "")]
    control_number = summary.control_number(record)
    identity = [str(number or ""), f"({control_number})" if control_number and number else control_number]
    unnamed = len(around.parts) - len(around.first_parts)
    more_parts = _("and {count} more").format(count=format_count(unnamed)) if unnamed else ""
    return [
        *_rows(_("Title"), titles(record), "title"),
        *_rows(_("Authors"), (h.text for h in map(heading_of, both.all(*AUTHOR_TAGS)) if h), "author"),
        *_rows(_("Edition"), _joined(both.all("250"), "ab"), "edition"),
        *_rows(_("In"), _joined(both.all("773"), "atdg"), "journal"),
        *_rows(_("Published"), imprint, "publisher"),
        *_rows(_("Call number"), [summary.call_number(record)], "class"),
        *_holdings_rows(record, around),
        *copy_rows(record, around),
        *_rows(_("Part of"), map(_reference, around.wholes), "record"),
        *_rows(_("Parts"), [*map(_reference, around.first_parts), more_parts], "record"),
        *_rows(_("Descriptors"), summary.descriptors(both), "subject"),
        *_rows(_("Abstract"), [summary.abstract(record)], "abstract"),
        *_rows(_("Series"), _joined(both.all("440", "490") or record.all(*SERIES_TAGS), "atnpv"), "series"),
        *_rows(_("Description"), _joined(both.all("300"), "abce")),
        *_rows(_("Other titles"), _joined(both.all("130", "240", "246", "740"), "abnp"), "title"),
        *_rows(_("Notes"), _joined(both.all("500", "502", "504", "505"), "abcdgrt"), "notes"),
        *_rows("ISBN", _joined(both.all("020"), "aq"), "isbn"),
        *_rows("ISSN", _joined(both.all("022"), "a"), "isbn"),
        *_rows(_("Online"), (field.get("u") for field in record.all("856")), "link"),
        *_rows(_("Type"), [", ".join(filter(None, kind))], "type"),
        *_rows(_("Record"), [" ".join(filter(None, identity))], "control"),
    ]


def _reference(stored: Stored) -> str:
    return _("{title} (record {number})").format(title=summary.title(stored.record), number=stored.number)


def _holdings_rows(record: Record, around: Surroundings) -> list[Row]:
    record = around.with_holdings or record
    if not record.first("863", "864", "865", "866", "867", "868"):
        return []
    from workstation.numbering.fields import runs_in

    lines = []
    for run in (run for run in runs_in(record) if run.words):
        own_mark = run.call_number if run.call_number != summary.call_number(record) else ""
        where = ", ".join(filter(None, (around.branch(run.branch), own_mark)))
        lines.append(f"{where}: {run.words}" if where else run.words)
    away = (f"{label}, {_('At the binder').upper()}" for label in around.at_the_binder)
    return _rows(_("Holdings"), [*lines, *away])


def copy_rows(record: Record, around: Surroundings = ALONE) -> list[Row]:
    shelf_mark = summary.call_number(record)
    lines = [
        line
        for position, copy in enumerate(copies(record))
        if (
            line := _copy_line(
                copy, shelf_mark, around.branch(copy.branch), where_it_is(copy, position, around)
            )
        )
    ]
    return [Row("" if place else _("Copies"), line, "inventory") for place, line in enumerate(lines)]


def where_it_is(copy: Copy, position: int, around: Surroundings) -> str:
    """Only a library that lends has to say that a copy is on its shelf."""
    if around.away is None:
        return whereabouts(copy).remark.upper()
    return whereabouts(copy, around.away.get(position)).remark.upper() or _("On the shelf").lower()


def _copy_line(copy: Copy, shelf_mark: str, branch: str, status: str) -> str:
    own_mark = copy.call_number if copy.call_number != shelf_mark else ""
    return ", ".join(filter(None, (copy.inventory, branch, own_mark, form_name(copy.form), status)))


def form_name(form: str) -> str:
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


def as_text(record: Record, number: int | None, style: str, width: int, around: Surroundings = ALONE) -> str:
    if checked_style(style) == "marc":
        return nfc(str(record))
    if style == "card":
        return "\n\n".join(
            filter(
                None,
                (
                    card_text(record, width),
                    _labelled([*_holdings_rows(record, around), *copy_rows(record, around)], width),
                ),
            )
        )
    return _labelled(short_rows(record, number, around), width)


def _labelled(rows: list[Row], width: int) -> str:
    margin = max((len(row.label) for row in rows), default=0) + 2
    # An address stays whole, so that it can be copied.
    texts = ("\n".join(wrapped(row.text, width, margin, margin + 2, whole_words=True)) for row in rows)
    return "\n".join(row.label + text[len(row.label) :] for row, text in zip(rows, texts, strict=True))
