"""A part takes the description of its host from the host's own record."""

from workstation.keying.punctuation import parts_of, with_text
from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet
from workstation.record import summary
from workstation.record.control import link_to_own
from workstation.record.copies import Copy, copies
from workstation.record.marc import Field, Record
from workstation.record.text import fold, printable, trim_to_edit


def host_values(worksheet: Worksheet, host: Record, number: int) -> Values:
    """What the form gains when record `number` is picked. What an earlier pick put in 773 is replaced."""
    serial = host.leader[7:8] in ("s", "i")
    imprint = summary.imprint(host)
    # A conference is named in its own fields, not as the author of its proceedings.
    authors = summary.authors(host.without("111", "711"))
    link = {
        "773 $t": summary.title(host),
        "773 $a": "" if serial or not authors else authors[0],
        "773 $b": _text(host.first("250"), "a"),
        "773 $d": "" if serial or imprint is None else trim_to_edit(" ".join(imprint.values("abc"))),
        "773 $z": host.value("020", "a").partition(" ")[0],
        "773 $x": _text(host.first("022"), "a"),
        "773 $w": link_to_own(host) or str(number),
    }
    inherited = {
        "264 $c": "" if serial else _text(imprint, "c"),
        "008/15-17": _known(summary.country_code(host)),
        "008/35-37": _known(summary.language_code(host)),
        "copy call_number": summary.call_number(host),
        **{f"711 ${code}": _text(host.first("111", "711"), code) for code in "andc"},
    }
    found = link | {marc: text for marc, text in inherited.items() if text}
    return {
        field.name: [printable(found[field.marc])] if found[field.marc] else []
        for field in worksheet.fields
        if field.marc in found
    }


def _text(field: Field | None, code: str) -> str:
    return next((part.text for part in parts_of(field) if part.code == code), "") if field else ""


def _known(code: str) -> str:
    return "" if code in ("xx", "und", "mul") else code


def unlinked(_profile: Profile, before: Record, record: Record) -> Record:
    """A host whose title was retyped as another's is no longer the record that was picked."""
    was, now = before.first("773"), record.first("773")
    if not (was and now) or now.get("w") != was.get("w") or fold(now.get("t")) == fold(was.get("t")):
        return record
    return with_text(record, "773", "w", "")


def without_copy(_profile: Profile, before: Record, record: Record) -> Record:
    """A part is found at its host's call number, but the copy there is the host's."""
    held = copies(record)
    if record.leader[7:8] not in ("a", "b") or not record.first("773") or copies(before) or len(held) != 1:
        return record
    if held[0] != Copy(call_number=held[0].call_number):
        return record
    return with_text(record.without("852"), "099", "a", held[0].call_number)
