"""What an item is and what it comes on: 006, 007, the form of item, and 336-338 or the 245 $h of AACR2."""

import re
from typing import NamedTuple

from workstation.keying.coded import place_of_tag, with_codes
from workstation.keying.occurrences import Blank, Occurrence
from workstation.keying.punctuation import field_of, parts_of, punctuated, set_texts, with_text
from workstation.keying.terms import listed
from workstation.profile.definitions import material
from workstation.profile.library import Profile
from workstation.record.copies import copies
from workstation.record.marc import Field, Record


class Carrier(NamedTuple):
    code: str
    """RDA's. Its first letter is the media type."""
    physical: str = ""
    """Its 007. What is not coded there does not tell it from another."""
    form: str = " "


CARRIERS = {
    "online": Carrier("cr", "cr |||||||||||", "o"),
    "microfiche": Carrier("he", "he ||||||||||", "b"),
    "cd-rom": Carrier("cd", "co |g|||||||||", "q"),
    "dvd": Carrier("vd", "vd |vaiz|"),
    "blu-ray": Carrier("vd", "vd |saiz|"),
    "vhs": Carrier("vf", "vf |baho|"),
    "cd": Carrier("sd", "sd f||g|||||e|"),
    "lp": Carrier("sd", "sd b|me|||||||"),
    "cassette": Carrier("ss", "ss l||j|||||||"),
}
_PRINTED = {"maps": Carrier("nb", "aj |||||"), "books": Carrier("nc"), "serials": Carrier("nc")}
_CONTENTS = {
    "a": "txt", "t": "txt", "c": "ntm", "d": "ntm", "e": "cri", "f": "cri", "g": "tdi", "i": "spw",
    "j": "prm", "k": "sti",
}  # fmt: skip
_FILE_CONTENTS = {"a": "cod", "e": "cod", "d": "txt"}
_UNSPECIFIED = {"336": "zzz", "337": "z", "338": "zu"}
_SOURCES = {"336": "rdacontent", "337": "rdamedia", "338": "rdacarrier"}


def read_carrier(record: Record) -> list[Occurrence]:
    named = (
        Occurrence(name, place)
        for place, field in enumerate(record.fields)
        for name, carrier in (CARRIERS.items() if field.tag == "007" else ())
        if re.match(carrier.physical[:5].replace("|", ".").replace(" ", "."), field.content)
    )
    return list(named)[:1]


def write_carrier(record: Record, name: str) -> Record:
    new = [Field("007", CARRIERS[name].physical)] if name in CARRIERS else []
    old = read_carrier(record)
    return record.replacing(old[0].place or 0, *new) if old else record.adding(*new)


def _carrier(record: Record) -> Carrier | None:
    if named := read_carrier(record):
        return CARRIERS[named[0].text]
    return Carrier("nc") if record.leader[6:7] in ("c", "d") else _PRINTED.get(material(record.leader))


def _form_place(record: Record) -> int:
    return 29 if material(record.leader) in ("maps", "visual") else 23


def _held_as(record: Record) -> str:
    forms = {copy.form for copy in copies(record)}
    return forms.pop() if len(forms) == 1 and forms <= {"online", "microfiche", "photocopy"} else ""


def _form_of(held: str) -> str:
    return CARRIERS[held].form if held in CARRIERS else "r" if held else " "


def follow_copies(_profile: Profile, before: Record, record: Record) -> Record:
    """The carrier follows the form held, unless the record came saying otherwise."""
    was, now, at = _held_as(before), _held_as(record), _form_place(record)
    if was == now or record.value("008")[at : at + 1] != _form_of(was):
        return record
    if material(record.leader) == "computer" and now != "online":
        return record
    named = "".join(found.text for found in read_carrier(record))
    return with_codes(write_carrier(record, now) if named in ("", was) else record, at, _form_of(now))


def _types(record: Record) -> dict[str, str]:
    carrier, kind = _carrier(record), record.leader[6:7]
    content = (
        _FILE_CONTENTS.get(record.value("008")[26:27], "cop") if kind == "m" else _CONTENTS.get(kind, "")
    )
    return {"336": content, "337": carrier.code[0] if carrier else "", "338": carrier.code if carrier else ""}


def _type_field(tag: str, code: str, language: str) -> Field:
    return Field.data(tag, "  ", [("a", listed(tag, code, language)), ("b", code), ("2", _SOURCES[tag])])


def retyped_types(before: Record, record: Record) -> dict[Field, Field]:
    """The derived 336-338 of one type of record, with those of another. Some types leave the carrier open."""
    was, now = _types(before), _types(record)
    language = "es" if record.value("040", "b") == "spa" else "en"
    return {
        field: _type_field(field.tag, now[field.tag] or _UNSPECIFIED[field.tag], language)
        for field in record.all(*_SOURCES)
        if field.get("b") == (was[field.tag] or _UNSPECIFIED[field.tag]) and was[field.tag] != now[field.tag]
    }


def follow_carrier(profile: Profile, before: Record, record: Record) -> Record:
    """What a cataloguer wrote otherwise than it would be derived is left as it is."""
    new = isinstance(before, Blank)
    was, now = (dict.fromkeys(_SOURCES, "") if new else _types(before)), _types(record)
    if was == now:
        return record
    language = profile.cataloguing_language
    if profile.rules == "rda":
        for tag, code in now.items():
            present = record.all(tag)
            if code != was[tag] and [field.get("b") for field in present] in (
                [],
                [was[tag] or _UNSPECIFIED[tag]],
            ):
                record = record.without(tag).adding(*[_type_field(tag, code, language)] * bool(code))
    elif was["337"] != now["337"]:
        record = _with_designation(record, listed("designations", now["337"], language))
    return record if was["338"] == now["338"] else _coded(record, was["338"])


def _with_designation(record: Record, designation: str) -> Record:
    if (place := place_of_tag(record, "245")) is None:
        return record
    title = record.fields[place]
    parts = parts_of(title)
    set_texts(parts, "245", "h", [f"[{designation}]"] if designation else [])
    return record.replacing(place, field_of("245", title.indicators, parts, punctuated(record)))


def _coded(record: Record, was: str) -> Record:
    carrier, at = _carrier(record) or Carrier(""), _form_place(record)
    if carrier.form != " " or any(other.code == was and other.form != " " for other in CARRIERS.values()):
        record = with_codes(record, at, "r" if _held_as(record) == "photocopy" else carrier.form)
    if was.startswith("c"):
        record = record.with_fields(f for f in record.fields if (f.tag, f.content[:1]) != ("006", "m"))
    if carrier.code.startswith("c") and record.leader[6:7] != "m" and record.value("006")[:1] != "m":
        kind = {"txt": "d", "prm": "h", "spw": "h"}.get(_types(record)["336"], "c")
        record = record.adding(Field("006", f"m     {carrier.form}  {kind}        "))
    if carrier.physical and not any(field.content[:1] == carrier.physical[0] for field in record.all("007")):
        record = record.adding(Field("007", carrier.physical))
    return record


def _unit(profile: Profile, record: Record) -> str:
    """What the extent counts, where that is not pages."""
    code, language = _types(record)["338"], profile.cataloguing_language
    if code[:1] in ("", "n") or code == "he":
        return listed("extents", {"c": "score", "e": "map"}.get(record.leader[6:7], ""), language)
    return (profile.rules != "rda" and listed("aacr2-carriers", code, language)) or listed(
        "338", code, language
    )


def name_the_unit(profile: Profile, before: Record, record: Record) -> Record:
    """`95 min.` becomes `1 videodisc (95 min.)`."""
    unit, new = _unit(profile, record), isinstance(before, Blank)
    was = "" if new else _unit(profile, before)
    if record.leader[7:8] != "m" or (unit == was and record.value("300", "a") == before.value("300", "a")):
        return record
    collation = record.first("300")
    stated = extent = next((p.text for p in parts_of(collation) if p.code == "a"), "") if collation else ""
    if was and (found := re.fullmatch(rf"1 {was}(?: \((.*)\))?\.?", extent)):
        extent = found[1] or ""
    counted = "(" in extent or unit.split(" ")[0] in extent
    if unit and not extent:
        extent = f"1 {unit}"
    elif (
        unit
        and not counted
        and (unit.split(" ")[1:] or re.search(r"\d+\]? (min|p|unn|h\b|leav|hoj)", extent))
    ):
        extent = f"1 {unit} ({extent})"
    return record if extent == stated else with_text(record, "300", "a", extent)
