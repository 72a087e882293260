"""Pieces of a finding's message, kept so that it can be read later in either language."""

from collections.abc import Iterable

from workstation.language import M_, Message
from workstation.profile.worksheet import Wording
from workstation.record.text import printable

_LONGEST_QUOTE = 48


def either_language(wording: Wording) -> Message:
    """Words from a data file. Each language's template shows its own value and cuts the other to nothing."""
    return M_("{en}{es:.0}", en=wording.in_language("en"), es=wording.in_language("es"))


def quoted(text: str, around: int = 0) -> str:
    """A value in quotation marks; of a long one, the part around a character."""
    start = max(0, min(around - _LONGEST_QUOTE // 2, len(text) - _LONGEST_QUOTE))
    end = start + _LONGEST_QUOTE
    return f"“{'…' * (start > 0)}{printable(text[start:end])}{'…' * (end < len(text))}”"


def coded(text: str) -> str | Message:
    """A code as it was found, with its blanks made visible."""
    return quoted(text.replace(" ", "#")) if text.strip(" ") else M_("blank")


def one_of(values: Iterable[str]) -> str | Message:
    """`blank, 0 or 1`."""
    given = list(values)
    codes = sorted(value.replace(" ", "#") for value in given if value.strip(" #"))
    codes.sort(key=str.isdigit)
    listed: str | Message = "".join(codes)
    if len(codes) > 1:
        listed = M_("{some} or {last}", some=", ".join(codes[:-1]), last=codes[-1])
    if len(codes) == len(given):
        return listed
    if len(codes) == 1:
        return M_("{some} or {last}", some=M_("blank"), last=listed)
    return M_("blank, {others}", others=listed) if codes else M_("blank")
