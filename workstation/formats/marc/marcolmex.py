"""El Colegio de México's tagged text. The automaton scans it; here it becomes MARC 21."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from workstation.automaton.tagged import TaggedField, TaggedRecord, scan
from workstation.checks.finding import Finding
from workstation.formats.decoding.text import Text
from workstation.formats.mapping.building import LOCAL_TAG, UNKNOWN_DATE_ENTERED, with_title_indicators
from workstation.formats.marc.mending import record_of
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as
from workstation.formats.source import Source
from workstation.language import M_
from workstation.parallel import chunks
from workstation.profile.definitions import field_definition, material
from workstation.record.copies import Copy, copies, copy_field, copy_places
from workstation.record.marc import Field, Record

_SUBJECTS = {"690": "650", "691": "651", "692": "600", "693": "610", "694": "611", "695": "630"}
_SUBJECT_TAGS = {marc: own for own, marc in _SUBJECTS.items()}
_CODED = {
    "FCAP": (0, 6), "FSPUB": (6, 7), "F1": (7, 11), "F2": (11, 15), "PAIS": (15, 18), "ILUS": (18, 22),
    "REPROD": (23, 24), "CONT": (24, 28), "PUBOF": (28, 29), "CONF": (29, 30), "EDCONM": (30, 31),
    "IND": (31, 32), "BIO": (34, 35), "IDIOMA": (35, 38),
}  # fmt: skip
_UNCODED = f"{UNKNOWN_DATE_ENTERED}s        xx            000 | und d"
_LEADER = "00000nam a2200000 c 4500"
_ACCENTS = {
    "'": "\u0301",
    "´": "\u0301",
    "`": "\u0300",
    "^": "\u0302",
    "~": "\u0303",
    '"': "\u0308",
    ":": "\u0308",
    ",": "\u0327",
}
_OLD_ACCENT = re.compile(f"([A-Za-z])@([{re.escape(''.join(_ACCENTS))}])")
_FIRST_INDICATOR = {"00": "1", "10": "2", "11": "2", "30": "0"}


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source)

    def lines() -> Iterator[str]:
        size = 0
        for line in text.lines():
            size = 0 if "FIN>" in line else size + len(line)
            source.limit(size)
            yield line + "\n"

    for ordinal, tagged in enumerate(scan(lines()), 1):
        position = at_line(ordinal, tagged.line)
        repairs: list[Finding] = []
        try:
            yield read_as(_record(tagged, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode(tagged.text + "\n\n"))


def _record(tagged: TaggedRecord, repairs: list[Finding]) -> Record:
    if tagged.faults:
        raise DamageError(tagged.faults[0])
    tags = [field.tag for field in tagged.fields]
    if tags.count("245") > 1 or tags.count("FCAP") > 1:
        raise DamageError(M_("Two records have run together."))
    fields: list[Field] = []
    coded: dict[str, str] = {}
    holdings: dict[str, list[str]] = {"092": [], "901": [], "903": []}
    # The main subject goes first, which is how MARC 21 shows it.
    for given in sorted(tagged.fields, key=lambda field: not field.tag.endswith("P")):
        whole = _accented(" ".join(value for _code, value in given.subfields) or given.text)
        if given.tag in _CODED:
            coded[given.tag] = given.text
        elif given.tag == "035" and "001" not in tags:
            fields.append(Field.control("001", whole))
            tags.append("001")
        elif given.tag == "092":
            holdings["092"].append(whole)
        elif given.tag in holdings:
            listed = "/".join(value for _code, value in given.subfields) or given.text
            holdings[given.tag] += [number.strip() for number in listed.split("/")]
        else:
            fields.append(_field(given))
    fixed = _fixed_data(coded, fields)
    if "008" not in tags:
        fields.append(Field.control("008", fixed))
    call_number = " ".join(holdings["092"])
    held = [pair for pair in zip_longest(holdings["901"], holdings["903"], fillvalue="") if any(pair)]
    fields += [copy_field(Copy(number, call_number=call_number, barcode=barcode)) for number, barcode in held]
    if call_number and not held:
        fields.append(Field.data("099", "  ", [("a", call_number)]))
    record = record_of(
        _LEADER, sorted(fields, key=lambda field: "6" if field.tag[0] == "6" else field.tag), repairs
    )
    return with_title_indicators(record, coded.get("IDIOMA", "").lower())


def _accented(text: str) -> str:
    return _OLD_ACCENT.sub(lambda found: unicodedata.normalize("NFC", found[1] + _ACCENTS[found[2]]), text)


def _field(given: TaggedField) -> Field:
    if not re.fullmatch(r"\d{3}P?", given.tag):
        return Field.data(LOCAL_TAG, "  ", [("a", f"{given.tag}: {_accented(given.text)}")])
    tag = _SUBJECTS.get(given.tag[:3], given.tag[:3])
    if tag.startswith("00"):
        return Field.control(tag, given.text)
    first, second = given.indicators[0], given.indicators[1]
    # MARCOLMEX is older than MARC 21, which has since left many indicators undefined.
    if definition := field_definition(tag):
        first, second = (
            " " if value not in defined.values and " " in defined.values else value
            for value, defined in zip(given.indicators, definition.indicators, strict=True)
        )
    if tag[0] in "167" and first == " ":
        first = _FIRST_INDICATOR.get(tag[1:], first)
    if given.tag[:3] in _SUBJECTS:
        first = "1" if given.tag == "690P" else first
        second = "4" if second in " 0" else second
    subfields = given.subfields or [("a", given.text)]
    return Field.data(tag, first + second, [(code, _accented(value)) for code, value in subfields])


def _fixed_data(coded: dict[str, str], fields: list[Field]) -> str:
    """A value that does not fit its place is added to `fields` as a local note."""
    fixed = list(_UNCODED)
    if "F1" not in coded:
        fixed[6:15] = "nuuuuuuuu"
    for name, text in coded.items():
        start, end = _CODED[name]
        if name == "FCAP":
            text = "".join(part.zfill(2) for part in re.findall(r"\d+", text))
            text = text[2:] if len(text) == 8 else text
        elif name in ("PUBOF", "F2") and set(text) == {"b"}:
            text = ""
        if len(text) > end - start:
            fields.append(Field.data(LOCAL_TAG, "  ", [("a", f"{name}: {coded[name]}")]))
        elif text:
            fixed[start:end] = text.lower().ljust(end - start)[: end - start]
    return "".join(fixed)


def write(records: Iterable[Record], output: Output) -> None:
    for record in records:
        output.write("\n".join(_lines(record, output)) + "\nFIN>\n\n")


def _lines(record: Record, output: Output) -> Iterator[str]:
    def line(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> str:
        # While the lines are wrapped, a NUL keeps each code with its text.
        body = " ".join(f"${code}\0{_writable(value, tag, output)}" for code, value in subfields)
        text = f"{tag}> {re.sub('[^0-9]', 'b', indicators)} {body}>"
        lines = textwrap.wrap(text, 78, break_long_words=False, break_on_hyphens=False)
        # A last line of one short word and its > would be taken for a tag.
        if lines[1:] and " " not in lines[-1]:
            lines[-2:] = [" ".join(lines[-2:])]
        return "\n".join(lines).replace("\0", " ")

    if number := record.value("001").strip():
        yield line("035", "  ", [("a", number)])
    if fixed := record.value("008"):
        yield from map(" ".join, chunks(_coded(fixed, material(record.leader) == "books"), 5))
    places = copy_places(record)
    for place, field in enumerate(record.fields):
        if (
            field.is_control
            or not field.tag.isdigit()
            or field.tag in ("092", "901", "903")
            or not field.subfields
        ):
            output.written.uncarried.update({field.tag} - {"001", "008", "092"})
        elif place not in places:
            yield line(_SUBJECT_TAGS.get(field.tag, field.tag), field.indicators, output.subfields(field))
    held = copies(record)
    marks = [copy.call_number for copy in held] + [" ".join(f.values("ab")) for f in record.all("092")]
    if mark := next(filter(None, marks), ""):
        yield line("092", "  ", [("a", mark)])
    for tag, numbers in (
        ("901", [copy.inventory for copy in held]),
        ("903", [copy.barcode for copy in held]),
    ):
        if any("/" in number for number in numbers):
            output.alter(M_("A / in a copy's number was written as a hyphen."))
        if any(numbers):
            yield line(tag, "  ", [("a", "/".join(number.replace("/", "-") for number in numbers))])


def _coded(fixed: str, is_book: bool) -> Iterator[str]:
    for name, (start, end) in _CODED.items():
        text = re.sub(r"[^\w|]", "", fixed[start:end])
        if text and (is_book or not 18 <= start <= 34):
            yield f"{name}> {'/'.join(textwrap.wrap(text, 2)) if name == 'FCAP' else text}>"


def _writable(value: str, tag: str, output: Output) -> str:
    text, changed = re.subn(
        r">|\$(?=[^\W\d]|\d(?!\d))", lambda found: "›" if found[0] == ">" else "$ ", value
    )
    if changed:
        output.alter(M_("Field {tag} has a > or a $, which tagged text cannot hold as it is.", tag=tag))
    return " ".join(text.replace("\0", " ").split())
