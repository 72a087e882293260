"""The records that a server sent, mended, decoded and in MARC 21."""

from workstation.formats.decoding import encodings
from workstation.formats.marc.iso2709 import record_in
from workstation.formats.marc.marcxml import records_in
from workstation.formats.reading import DamageError
from workstation.record.marc import Record


def text_of(reply: bytes) -> str:
    return encodings.decode(reply, encodings.UTF8 if encodings.is_mostly_utf8(reply) else encodings.WINDOWS)


def read_reply(reply: bytes | str) -> tuple[list[Record], list[str]]:
    """One ISO 2709 record, or XML. Gives the records, and the reason for each one that cannot be read."""
    if isinstance(reply, bytes) and not reply.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<"):
        try:
            return [record_in(reply)], []
        except DamageError as damage:
            return [], [str(damage.reason)]
    outcomes = list(records_in(reply if isinstance(reply, str) else text_of(reply)))
    records = [outcome for outcome in outcomes if isinstance(outcome, Record)]
    return records, [str(outcome.reason) for outcome in outcomes if not isinstance(outcome, Record)]
