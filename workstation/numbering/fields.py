"""Holdings in a record: 853 to 865 for issues, supplements and indexes, 866 to 868 in words."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from itertools import count, groupby

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.pattern import CAPTIONED, Pattern, pattern_of, subfields_in
from workstation.numbering.statement import UNPUBLISHED, Range, statement
from workstation.record.marc import Field, Record
from workstation.record.text import nfc

# 866 has no subfield for where the run stands, so that travels in staff notes, as in 852.
_BRANCH, _CALL_NUMBER = "branch:", "call number:"
SOURCE = "holdings record:"
"""Begins the staff note on what came from a separate holdings record."""
_CODED = {"853": "863", "854": "864", "855": "865"}
_NOT_PUBLISHED = "4"
_NOTES = "opqstxz"
SPECIAL, INDEX = "867", "868"


@dataclass(frozen=True, slots=True)
class Run:
    """What one branch holds of a title."""

    ranges: Sequence[Range] = ()
    patterns: Sequence[Pattern] = ()
    """The last is the one in force, even if nothing of it is held yet."""
    branch: str = ""
    call_number: str = ""
    text: str = ""
    """Somebody's own words, which are shown in place of the ranges."""
    specials: Sequence[str] = ()
    indexes: Sequence[str] = ()
    fields: Sequence[Field] = ()
    """Those it was read from."""
    beside: Mapping[str, Run] = attribute(default_factory=dict)
    """Its numbered supplements and indexes, under 854 and 855."""

    @property
    def is_ours(self) -> bool:
        """Whether Asiento wrote it, so that it can be written again without loss."""
        return not self.text and any(field.tag == "866" for field in self.fields)

    @property
    def words(self) -> str:
        coded = {tag: [run.words] for tag, run in self.beside.items() if run.ranges and not run.text}
        beside = (
            (_("Supplements: {issues}"), coded.get("854")),
            (_("Special issues: {issues}"), self.specials),
            (_("Indexes: {issues}"), [*coded.get("855", ()), *self.indexes]),
        )
        parts = [heading.format(issues="; ".join(texts)) for heading, texts in beside if texts]
        return " + ".join(filter(None, (self.text or statement(self.ranges), *parts)))


def _links(field: Field) -> set[str]:
    return {link.partition(".")[0].partition("\\")[0].strip() for link in field.values("8")}


def runs_in(record: Record) -> list[Run]:
    """Nothing is refused: under a faulty pattern, or none, the numbers are still shown."""
    left = record.all(*_CODED, *_CODED.values(), "866", SPECIAL, INDEX)
    runs = []
    for summary in sorted(record.all("866"), key=lambda field: "0" in _links(field)):
        links = _links(summary)
        # Link 0 means that the words stand for all the coded fields.
        own = [f for f in left if f.tag != "866" and (links & _links(f) or ("0" in links and f.tag < "866"))]
        left = [field for field in left if field not in own and field != summary]
        runs.append(_run(own, summary))
    return [run for run in (*runs, _run(left, None)) if run.patterns or run.words]


def _run(fields: list[Field], summary: Field | None) -> Run:
    def stated(tag: str) -> list[Field]:
        return [field for field in fields if field.tag == tag and field.get("a")]

    def coded(tag: str, in_words: str) -> Run:
        own = [field for field in fields if field.tag in (tag, _CODED[tag])]
        links = {"0", *(link for field in own for link in _links(field))}
        instead = (f.get("a") for f in stated(in_words) if links & (_links(f) or {"0"}))
        patterns, ranges = _ranges(own, tag)
        return Run(ranges, patterns, text=next(instead, ""), fields=own)

    notes = summary.values("x") if summary else []
    branch, mark = (
        next((note.removeprefix(name).strip() for note in notes if note.startswith(name)), None)
        for name in (_BRANCH, _CALL_NUMBER)
    )
    patterns, ranges = _ranges(fields, "853")
    # Our own words are made again from the ranges, in the reader's language.
    text = " ".join(summary.values("az")) if summary else ""
    joined = any(note.startswith(SOURCE) for note in notes)
    if ranges and branch is not None and (not joined or text == statement(ranges)):
        text = ""
    if summary and text and not summary.get("a"):
        # A note alone is no statement, so it cannot stand for the ranges.
        text = f"{statement(ranges)} {text}"
    read = [*fields, *([summary] if summary else [])]
    specials, indexes = ([nfc(field.get("a")) for field in stated(tag)] for tag in (SPECIAL, INDEX))
    beside = {"854": coded("854", SPECIAL), "855": coded("855", INDEX)}
    return Run(ranges, patterns, branch or "", mark or "", nfc(text).strip(), specials, indexes, read, beside)


def _ranges(fields: list[Field], tag: str) -> tuple[list[Pattern], list[Range]]:
    def order(field: Field) -> list[int]:
        return [int(part) for part in field.get("8").split(".") if part.isdecimal() and len(part) < 10]

    patterns = {min(_links(f), default=""): _pattern(f) for f in sorted(fields, key=order) if f.tag == tag}
    ranges: list[Range] = []
    for field in sorted((f for f in fields if f.tag == _CODED[tag]), key=order):
        if field.indicators[1:] == _NOT_PUBLISHED:
            ranges[-1:] = [replace(one, then=one.then or UNPUBLISHED) for one in ranges[-1:]]
            continue
        ends = {code: nfc(value).partition("-") for code, value in field.subfields if code in CAPTIONED}
        first = {code: start.strip() for code, (start, _dash, _end) in ends.items()}
        last = {code: (end if dash else start).strip() for code, (start, dash, end) in ends.items()}
        pattern = patterns.get(min(_links(field), default="")) or _captions((code, "") for code in ends)
        if pattern and first:
            notes = "".join(f"\x1f{code}{value}" for code, value in field.subfields if code in _NOTES)
            ranges.append(Range(pattern, first, last if last.get(min(last)) else {}, field.get("w"), notes))
    return list(filter(None, patterns.values())), ranges


def _pattern(field: Field) -> Pattern | None:
    try:
        return pattern_of("".join(f"${code} {nfc(value)}" for code, value in field.subfields))
    except AsientoError:
        return _captions(field.subfields)


def _captions(subfields: Iterable[tuple[str, str]]) -> Pattern | None:
    """Of a pattern that is faulty or absent, enough to show the numbers."""
    usual = {"i": "(year)", "j": "(month)", "k": "(day)"}
    captions = {code: value or usual.get(code, "(*)") for code, value in subfields if code in CAPTIONED}
    try:
        return pattern_of("".join(f"${code} {value}" for code, value in captions.items()))
    except AsientoError:
        return None


def fields_of(run: Run, first_link: int = 1) -> list[Field]:
    fields, links = [], list[tuple[str, str]]()
    for tag, own in {"853": run, **run.beside}.items():
        groups = [(pattern, list(ranges)) for pattern, ranges in groupby(own.ranges, lambda one: one.pattern)]
        if own.patterns and (not groups or groups[-1][0] != own.patterns[-1]):
            groups.append((own.patterns[-1], []))
        for link, (pattern, ranges) in enumerate(groups, first_link + len(links)):
            links.append(("8", str(link)))
            indicators = "  " if tag == "855" else "20"
            fields.append(Field.data(tag, indicators, [links[-1], *subfields_in(pattern.notation)]))
            fields += [_coded(_CODED[tag], one, f"{link}.{place}") for place, one in enumerate(ranges, 1)]
    words = [("a", text)] if (text := run.text or statement(run.ranges)) else []
    fields.append(Field.data("866", "41", [*links, *words, *_place(run.branch, run.call_number)]))
    for tag, texts in ((SPECIAL, run.specials), (INDEX, run.indexes)):
        fields += [Field.data(tag, "40", [*links[:1], ("a", text)]) for text in texts]
    return sorted(fields, key=lambda field: field.tag)


def _place(branch: str, call_number: str) -> list[tuple[str, str]]:
    return [("x", f"{_BRANCH} {branch}".strip())] + [("x", f"{_CALL_NUMBER} {call_number}")] * bool(
        call_number
    )


def _highest_link(record: Record) -> int:
    used = [link for field in record.fields if "853" <= field.tag <= "878" for link in _links(field)]
    return max((int(link) for link in used if link.isdecimal() and len(link) < 10), default=0)


def embedded(record: Record, holdings: Record, branch: str, call_number: str, source: str) -> Record:
    """The record with the 853 to 878 of a holdings record, under links of their own and with their place."""
    coming = [field for field in holdings.fields if "853" <= field.tag <= "878" and field.tag != "856"]
    if set(coming) <= set(record.fields):
        return record
    unused, links = count(_highest_link(record) + 1), dict[str, str]()

    def relinked(field: Field) -> Field:
        own = [link for link in field.values("8") if link.strip() != "0"]
        if not own and field.tag in (SPECIAL, INDEX):
            own = [f.get("8") for f in holdings.all("854" if field.tag == SPECIAL else "855")]
        new = []
        for old, dot, place in (link.partition("\\")[0].strip().partition(".") for link in own or [""]):
            links[old] = links.get(old) or str(next(unused))
            new.append(("8", links[old] + dot + place))
        return field.with_subfields([*new, *(one for one in field.subfields if one[0] != "8")])

    groups = [list(run.fields) for run in runs_in(holdings)]
    if len(groups) > 1 and not any(field.tag in ("853", "863", "866") for field in groups[-1]):
        groups[0] += groups.pop()
    added = []
    for group in groups:
        own = [relinked(field) for field in group if field.tag != "866"]
        words = [("a", text)] if (text := statement(_ranges(group, "853")[1])) else []
        summary = next((field for field in group if field.tag == "866"), Field.data("866", "41", words))
        linked = sorted({link for field in own for link in _links(field)}, key=int) or [str(next(unused))]
        subfields = [*(("8", link) for link in linked), *(one for one in summary.subfields if one[0] != "8")]
        added += [*own, summary.with_subfields([*subfields, *_place(branch, call_number), ("x", source)])]
        links.clear()
    items = (field for field in coming if field.tag > INDEX)
    unlinked = (field.with_subfields([one for one in field.subfields if one[0] != "8"]) for field in items)
    return record.adding(*added, *(field for field in unlinked if field not in record.fields))


def _coded(tag: str, one: Range, link: str) -> Field:
    # What only one end states is left out: "01-" would say that the range is open.
    codes = sorted(one.first.keys() & (one.last or one.first).keys())
    ends = ((code, dict.fromkeys(end.get(code, "") for end in (one.first, one.last))) for code in codes)
    subfields = [("8", link), *((code, "-".join(both)) for code, both in ends)]
    subfields += [("w", one.then)] * bool(one.then) + [(n[0], n[1:]) for n in one.notes.split("\x1f")[1:]]
    return Field.data(tag, "41" if one.first == one.last else "40", subfields)


def with_runs(record: Record, kept: Iterable[tuple[Record, Record]]) -> Record:
    """The record with its subscriptions' holdings: for each, the fields it took over and those it has now."""
    changed = [(taken, now) for taken, now in kept if taken != now or set(now.fields) - set(record.fields)]
    if not changed:
        return record
    superseded = {field for taken, _now in changed for field in taken.fields}
    runs = [run for _taken, now in changed for run in runs_in(now)]
    # An export of our own that replaced the record has left an earlier state of the same run in it.
    starts = [(run.branch, run.ranges[0].first) for run in runs if run.ranges]
    for stored in runs_in(record):
        if stored.is_ours and stored.ranges and (stored.branch, stored.ranges[0].first) in starts:
            superseded.update(stored.fields)
    record = record.with_fields(field for field in record.fields if field not in superseded)
    for run in runs:
        record = record.adding(*fields_of(run, _highest_link(record) + 1))
    return record
