"""The keys under which a record is filed, so that its likely duplicates are found without a scan."""

from itertools import pairwise
from typing import NamedTuple
from zlib import crc32

from workstation.matching.particulars import Particulars, each
from workstation.matching.vocabulary import significant

_WORD_PAIRS = 4
_AUTHORS = 2
_STEM = 6
_SHORT_TITLE = 4


class Keys(NamedTuple):
    particulars: Particulars
    close: tuple[int, ...]
    """Shared by records that are all but the same: enough for an import, which looks for nothing less."""
    wide: tuple[int, ...]
    """Shared by records that are merely alike. One that many records have is passed over."""


def keys_for(found: Particulars) -> Keys:
    listed = [person.partition(",")[0].partition(" ")[0] for person in each(found.people)]
    surnames = sorted(listed)
    author = surnames[0] if surnames else found.bodies.partition("|")[0]
    close = each(found.identifiers)
    wide = [f"{surname} {found.year}" for surname in surnames[:_AUTHORS]] if found.year else []
    if len(listed) > 1:
        wide.append("&".join(sorted(listed[:2])))
    if found.title:
        proper = significant(found.proper.split())
        whole = proper if found.title == found.proper else significant(found.title.split())
        compact = "".join(proper)
        # Half the words of a short title say little, so the year goes with them.
        year = found.year if len(proper) < _SHORT_TITLE else ""
        close += [
            compact,
            # A mistyped word spoils only one of these two.
            f"<{''.join(proper[::2])}{year}",
            f">{''.join(proper[1::2]) or author}{year}",
            # These stay rare however many records are called `Annual report`.
            f"{compact}/{author}",
            f"{''.join(whole)}/{author}/{found.year}/{found.series}/{found.place_in_host}",
        ]
        wide += [f"{author}/{max(whole, key=len)[:_STEM]}", f"{author}/{compact[-_STEM:]}"] * bool(surnames)
        if whole is not proper:
            close.append("".join(whole))
        wide += _word_pairs(whole)
    hashed = {crc32(key.encode()) for key in close}
    return Keys(found, tuple(hashed), tuple({crc32(key.encode()) for key in wide} - hashed))


def _word_pairs(words: list[str]) -> list[str]:
    """Neighbouring title words, in either order. The longest are taken, as the likeliest to be rare."""
    longest = sorted(pairwise(words[:16]), key=lambda pair: -len(pair[0]) - len(pair[1]))[:_WORD_PAIRS]
    return [f"{a[:_STEM]}+{b[:_STEM]}" if a < b else f"{b[:_STEM]}+{a[:_STEM]}" for a, b in longest]
