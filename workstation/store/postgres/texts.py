"""Text that a file takes and PostgreSQL does not: the NUL character, and keys too long for an index.

Both are stored with an escape, a code point that Unicode keeps for a program's own use. A long key is stored
as its beginning and a digest, which still sorts and compares; the whole of it is kept in `long_keys`.
"""

import hashlib
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any

ESCAPE = "\ufdd0"
# An entry of an index holds 2,704 bytes, and up to three keys.
_LONGEST_KEY = 800
_DIGEST = 32
_CUT = f"{ESCAPE}2"
_ESCAPED = re.compile(f"{ESCAPE}([01])")


class Texts:
    def __init__(self, key_columns: Collection[str]) -> None:
        self._key_columns = key_columns
        self.cut: dict[str, str] = {}
        """The whole of each key that has been shortened."""

    def stored(self, text: str, column: str = "") -> str:
        if "\0" in text or ESCAPE in text:
            text = text.replace(ESCAPE, f"{ESCAPE}1").replace("\0", f"{ESCAPE}0")
        return self._short(text) if len(text) * 4 > _LONGEST_KEY and column in self._key_columns else text

    def key(self, text: str) -> str:
        text = self.stored(text)
        return self._short(text) if len(text) * 4 > _LONGEST_KEY else text

    def _short(self, text: str) -> str:
        if len(whole := text.encode()) <= _LONGEST_KEY:
            return text
        start = whole[:_LONGEST_KEY].decode(errors="ignore")
        self.cut[short := f"{start}{_CUT}{hashlib.sha256(whole).hexdigest()[:_DIGEST]}"] = text
        return short


def restored(rows: list[Any], look_up: Callable[[set[str]], Mapping[str, str]]) -> list[Any]:
    """Rows with their text as it was given."""
    escaped = {value for row in rows for value in row if type(value) is str and ESCAPE in value}
    if not escaped:
        return rows
    whole = look_up(cut) if (cut := {text for text in escaped if _CUT in text}) else {}
    given = {
        text: _ESCAPED.sub(lambda found: ESCAPE if found[1] == "1" else "\0", whole.get(text, text))
        for text in escaped
    }
    return [tuple(given.get(value, value) if type(value) is str else value for value in row) for row in rows]
