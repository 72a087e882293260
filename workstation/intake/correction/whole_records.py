"""A correction that comes as a whole MARC record."""

from collections import Counter

from workstation.holdings.carrying import with_copies_of
from workstation.record.control import given_number, marked_like, unidentified
from workstation.record.copies import copy_places
from workstation.record.marc import Field, Record
from workstation.record.stamps import unstamped
from workstation.record.text import nfc


def corrected(old: Record, given: Record) -> Record:
    """The file's record. What differs only through having travelled stays exactly as it is stored."""
    if old.first("001") is None and given_number(given):
        given = unidentified(given).adding(*old.all("003"))
    given = marked_like(old, unstamped(given))
    if not copy_places(given):
        given = with_copies_of(old, given)
    stored = {_plain(field): field for field in old.fields}
    coded = old.leader[:5] + given.leader[5:9] + old.leader[9:17] + given.leader[17:20] + old.leader[20:]
    return Record(coded, tuple(stored.get(_plain(field), field) for field in given.fields))


def distance(old: Record, given: Record) -> int:
    """How many fields one has and the other lacks."""
    ours, theirs = Counter(old.fields), Counter(corrected(old, given).fields)
    return (ours - theirs).total() + (theirs - ours).total()


def _plain(field: Field) -> Field:
    """Encodings compose accents differently, and text editors trim the ends of lines."""
    return Field(field.tag, nfc(field.content).rstrip())
