"""A CDS/ISIS database, as an export or as its master file: MARC as it is, anything else through a tag map."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice

from workstation.formats.isis import brackets, iso_export, master_file
from workstation.formats.isis.field_table import field_names, named_roles
from workstation.formats.isis.iso_export import write
from workstation.formats.isis.raw import Raw
from workstation.formats.isis.tag_maps import IsisFields, TagMap, best_map, load_map
from workstation.formats.mapping.building import build_record, with_title_indicators
from workstation.formats.mapping.roles import LOCAL
from workstation.formats.marc.mending import record_of
from workstation.formats.marc.unimarc.conversion import CONVERTED, as_marc21
from workstation.formats.reading import DamageError, Read, Unreadable, read_as
from workstation.formats.source import Column, Source
from workstation.formats.tables.table import NoTitleColumnError
from workstation.language import M_, _
from workstation.record.marc import Field, Record

__all__ = ["read", "write"]

MARC = "marc"
_SAMPLE = 200
# ISISMarc and ABCD keep the leader's codes in fields of their own. An export cuts ABCD's 3006 down to 006.
_LEADER_TAGS = {f"{base + place:03d}": place for base in (0, 900, 3000) for place in (5, 6, 7, 17, 18, 19)}


def read(source: Source) -> Iterator[Read | Unreadable]:
    raws = (master_file if master_file.is_master_file(source.head) else iso_export).raw_records(source)
    sample = list(islice(raws, _SAMPLE))
    unknown: dict[str, None] = {}
    record_from = _way_to_read(source, [raw.fields for raw in sample if raw.fields], unknown)
    for raw in chain(sample, raws):
        try:
            if raw.damage:
                raise DamageError(raw.damage)
            yield read_as(record_from(raw), raw.position, raw.repairs)
        except DamageError as damage:
            yield Unreadable(raw.position, damage.reason, raw.data and iso_export.folded(raw.data))
    if unknown:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _way_to_read(
    source: Source, sample: list[list[tuple[str, str]]], unknown: dict[str, None]
) -> Callable[[Raw], Record]:
    def mostly(*wanted: str) -> bool:
        subfields = [
            {t + code.lower() for t, text in fields for code in ("", *re.findall(r"\^.", text))}
            for fields in sample
        ]
        return 2 * sum(not found.isdisjoint(wanted) for found in subfields) > len(sample)

    asked = source.layout.tag_map.lower()
    if not sample:
        return _marc_record
    if (
        asked in ("", MARC)
        and not mostly("245")
        and mostly("200^a")
        and mostly("210^c", "210^d", "101^a", "700^b")
    ):
        source.assume(M_(CONVERTED))
        return lambda raw: as_marc21(_marc_record(raw))
    authorities = all(any(tag == "008" and len(text) == 40 for tag, text in fields) for fields in sample)
    if asked == MARC or (not asked and (mostly("245") or authorities)):
        source.assume(M_("The database is in MARC."))
        return _marc_record
    return partial(_mapped_record, _tag_map(source, [_numbered(fields) for fields in sample]), unknown)


def _numbered(fields: list[tuple[str, str]]) -> IsisFields:
    return [(tag.lstrip("0") or "0", text) for tag, text in fields]


def _tag_map(source: Source, sample: list[IsisFields]) -> TagMap:
    layout = source.layout
    if names := field_names(source):
        source.assume(M_("Field names were taken from the .fdt file."))
    found = load_map(layout.tag_map) if layout.tag_map else best_map(sample, named_roles(names))
    tag_map = (found or TagMap("", {})).named(names).corrected(layout.columns)
    source.tag_map = tag_map.as_toml()
    seen: dict[str, Column] = {}
    for fields in sample:
        for role, text, label, *_rest in tag_map.statements(fields):
            # What is left over of a field must not pass for all of it.
            if label not in seen or (seen[label].role == LOCAL and role != LOCAL):
                seen[label] = Column(label, role, text)
    source.columns = sorted(seen.values(), key=lambda column: re.split(r"\D", column.name[1:])[0].zfill(5))
    if found and found.title:
        source.assume(M_("Tag map: {name}.", name=found.title))
    elif not found and not layout.columns:
        raise NoTitleColumnError(
            _(
                "{path} is a CDS/ISIS database that no supplied map fits. Its tags are {tags}."
                " Say what they hold with --column 18=title, or with --map FILE."
            ).format(path=source.path, tags=", ".join(column.name[1:] for column in source.columns))
        )
    return tag_map


def _mapped_record(tag_map: TagMap, unknown: dict[str, None], raw: Raw) -> Record:
    fields = _numbered(raw.fields)
    statements = list(tag_map.statements(fields))
    placed = {one.label for one in statements if one.role != LOCAL}
    unknown |= {one.label: None for one in statements if one.role == LOCAL and one.label not in placed}
    record = build_record(statements, raw.repairs)
    return _filed_after(record, brackets.not_filed(tag_map.title_in(fields)))


def _filed_after(record: Record, skipped: int) -> Record:
    title = record.first("245")
    if not skipped or title is None:
        return record
    return record.replacing(
        record.fields.index(title), title.with_indicators(f"{title.indicators[0]}{skipped}")
    )


def _marc_record(raw: Raw) -> Record:
    stated = raw.leader[5:8].isalpha()
    leader = list(f"{raw.leader[:9]}a22{raw.leader[12:]}" if stated else "00000nam a2200000uu 4500")
    capitals = any(tag in ("200", "245") and "^A" in text for tag, text in raw.fields)
    fields = []
    for tag, text in raw.fields:
        if tag in _LEADER_TAGS and len(text) == 1:
            leader[_LEADER_TAGS[tag]] = text.replace("#", " ")
        elif len(tag) > 3:
            fields.append(Field.data("590", "  ", [("a", f"v{tag}: {text}")]))
        elif tag.startswith("00"):
            fields.append(
                Field.control(tag, text.replace("#", " ") if tag in ("006", "007", "008") else text)
            )
        else:
            fields += _without_brackets(_data_field(tag, text, capitals))
    record = record_of("".join(leader), fields, raw.repairs)
    return record if stated else with_title_indicators(record, record.value("008")[35:38].strip())


def _data_field(tag: str, text: str, capitals: bool) -> Field:
    lead, *parts = re.split("[\\^\x1f]", text)
    subfields = [(part[0].lower() if capitals else part[0], part[1:]) for part in parts if part]
    if not parts or len(lead) > 2:
        return Field.data(tag, "  ", [("a", lead), *subfields] if lead.strip() else subfields)
    return Field.data(tag, Field.control(tag, re.sub(r"[#\\]", " ", lead)).content, subfields)


def _without_brackets(field: Field) -> list[Field]:
    """Only where they can mean nothing else: MARC has its own uses for them, as in `<1990->`."""
    if "<" not in field.content:
        return [field]
    first = field.get("a")
    if field.tag in ("200", "245") and (skipped := brackets.not_filed(first)):
        field = Field(field.tag, field.content.replace(first, brackets.plain(first), 1))
        return [field.with_indicators(f"{field.indicators[0]}{skipped}")]
    marked, more = brackets.terms(first)
    if field.tag[0] == "6" and marked and not more and len(field.subfields) == 1:
        return [field.with_subfields([("a", term)]) for term in marked]
    return [field.with_subfields((code, brackets.as_shown(text)) for code, text in field.subfields)]
