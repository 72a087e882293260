"""Repairs to a record's text that are the same whichever format it came in."""

import re

from workstation.checks.finding import Finding
from workstation.formats.decoding import marc8
from workstation.formats.reading import DamageError, repair
from workstation.language import M_
from workstation.record.marc import BOOK_LEADER, Field, Record

_AS_WINDOWS = {bytes([byte]).decode("cp1252", "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}
_BYTE_OF = str.maketrans({shown: chr(byte) for shown, byte in _AS_WINDOWS.items()})
_TRAILING = "[\x80-\xbf" + "".join(shown for shown, byte in _AS_WINDOWS.items() if byte < 0xA0) + "]"
# `Ã` may end a Portuguese word in capitals and be followed by a quotation mark.
_TWICE_ENCODED = re.compile(
    f"(?<![A-ZÇ])[ÃÂÄÅ]{_TRAILING}|[ÃÄÅÈ]{_TRAILING}\\w|Ã[¡©\xad³º±]|â€{_TRAILING}"
    f"|(?<!\x1f)[a-z][ÈÌ]{_TRAILING}"
    f"|[Â-ï][\x80-\x87\x8a-\x97\x99-\x9b\x9d-\x9f]|(?:[Î-Û]{_TRAILING}){{2}}|(?:[à-ï]{_TRAILING}{{2}}){{2}}"
)
_SUSPECT = re.compile(f"\xa0|[Â-ï]{_TRAILING}")


def may_need_mending(text: str) -> bool:
    """A quick look, so that the great run of sound records is not gone through field by field."""
    return "\x1b" in text or (not text.isascii() and _SUSPECT.search(text) is not None)


def mended_fields(fields: list[Field], repairs: list[Finding]) -> list[Field]:
    return [_mended(field, repairs) if may_need_mending(field.content) else field for field in fields]


def _mended(field: Field, repairs: list[Finding]) -> Field:
    tag, content = field
    if "\x1b" in content:
        content = marc8.without_escapes(content)
        repairs.append(repair("escapes-converted", M_("Leftover MARC-8 escapes were converted."), tag))
    content = decoded_once(content, repairs, tag)
    coded = len(content) if field.is_control else 2
    if "\xa0" in content[:coded]:
        content = content[:coded].replace("\xa0", " ") + content[coded:]
        repairs.append(spaces_repair(tag))
    return Field(tag, content)


def decoded_once(text: str, repairs: list[Finding], tag: str = "") -> str:
    """`GarcÃ­a` is UTF-8 that some program took for Windows text and encoded again."""
    if text.isascii() or not _TWICE_ENCODED.search(text):
        return text
    try:
        text = text.translate(_BYTE_OF).encode("latin-1").decode()
    except UnicodeError:
        return text
    repairs.append(repair("encoded-twice", M_("Text that was encoded twice as UTF-8 was restored."), tag))
    return text


def as_misread_bytes(text: str) -> bytes:
    """The bytes that a program took for Windows text."""
    return text.translate(_BYTE_OF).encode("latin-1", "replace")


def spaces_repair(tag: str) -> Finding:
    return repair("no-break-spaces", M_("No-break spaces in coded data were made blanks."), tag)


def mended_leader(leader: str | None, repairs: list[Finding]) -> str:
    """24 ASCII characters that say the text is Unicode, as it now is."""
    if not leader or not leader.strip():
        repairs.append(
            repair("leader-supplied", M_("There was no leader. That of a book was supplied."), "LDR")
        )
        return BOOK_LEADER
    if "\xa0" in leader:
        leader = leader.replace("\xa0", " ")
        repairs.append(spaces_repair("LDR"))
    sound = re.sub("[^ -~]", " ", leader)
    if len(sound) != 24:
        sound = sound.strip() if len(sound.strip()) == 24 else sound[:20].ljust(20) + "4500"
    if sound != leader:
        repairs.append(repair("leader-mended", M_("The leader was not 24 plain characters."), "LDR"))
    return f"{sound[:9]}a{sound[10:]}"


def record_of(leader: str | None, fields: list[Field], repairs: list[Finding]) -> Record:
    """The record that a text format spelt out."""
    if not fields:
        raise DamageError(M_("The record has no fields."))
    fields = [field if len(field.tag) == 3 else Field(full_tag(field.tag), field.content) for field in fields]
    if not leader and fields[1:] and (stated := next(filter(_is_leader, fields), None)):
        leader = re.sub(r"[#^\\]", " ", stated.content)
        fields.remove(stated)
    for tag, _content in fields:
        if not is_tag(tag):
            raise DamageError(M_("“{tag}” is not a tag.", tag=tag[:20]))
    return Record(mended_leader(leader, repairs), tuple(mended_fields(fields, repairs)))


def _is_leader(field: Field) -> bool:
    return field.tag in ("000", "LDR") and len(field.content) == 24 and "\x1f" not in field.content


def sound_leader(leader: str) -> str:
    """For XML and JSON, whose readers refuse a leader that describes any other structure than MARC's."""
    leader = leader.ljust(24)
    length, base = (part if part.isdigit() else "00000" for part in (leader[:5], leader[12:17]))
    return f"{length}{leader[5:9]}a22{base}{leader[17:20]}4500"


def full_tag(tag: str) -> str:
    """A program that takes tags for numbers writes 020 as 20."""
    return tag.strip().zfill(3) if tag.strip().isdigit() else tag


def is_tag(tag: str) -> bool:
    return len(tag) == 3 and tag.isascii() and tag.isalnum()
