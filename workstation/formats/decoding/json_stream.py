"""JSON read a value at a time, so that a file of any size takes little memory and a fault can be passed."""

import json
import re
from itertools import chain
from typing import Any

from workstation.formats.decoding.text import Text
from workstation.formats.reading import DamageError
from workstation.formats.source import DEEPEST_NESTING
from workstation.language import M_

_DECODER = json.JSONDecoder(strict=False)
_LOOKAHEAD = 4_096
_NESTING = (dict, list)


class JsonStream:
    def __init__(self, text: Text) -> None:
        self.line = 1
        self._source = text.source
        self._blocks = text.blocks()
        self._buffer = ""
        self._place = 0

    def _more(self) -> bool:
        """At least double what is in hand, so that a long value is not parsed over and over."""
        parts = [self._buffer[self._place :]]
        self._source.limit(len(parts[0]))
        gained = 0
        for block in self._blocks:
            parts.append(block)
            if (gained := gained + len(block)) > len(parts[0]):
                break
        self._buffer, self._place = "".join(parts), 0
        return gained > 0

    def _advance(self, end: int) -> str:
        passed = self._buffer[self._place : end]
        self.line += passed.count("\n")
        self._place = end
        return passed

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Pass over a short match, if it comes next."""
        if len(self._buffer) - self._place < _LOOKAHEAD:
            self._more()
        if found := pattern.match(self._buffer, self._place):
            self._advance(found.end())
        return found

    def at_end(self) -> bool:
        return self._place == len(self._buffer) and not self._more()

    def value(self) -> tuple[Any, str]:
        """The next value and its text. After a DamageError, nothing has been passed."""
        while True:
            try:
                value, end = _DECODER.raw_decode(self._buffer, self._place)
                return value, self._advance(end)
            except json.JSONDecodeError as error:
                unfinished = error.pos > len(self._buffer) - 12 or error.msg.startswith("Unterminated")
                if not unfinished or not self._more():
                    raise DamageError(M_("The JSON is not well formed ({why}).", why=error.msg)) from error
            except RecursionError as error:
                raise _too_deep() from error
            except ValueError as error:
                raise DamageError(M_("The JSON is not well formed ({why}).", why=str(error)[:60])) from error

    def skip_to(self, pattern: re.Pattern[str]) -> str:
        """Pass over at least one character, up to the next match or the end, and return what was passed."""
        while not (found := pattern.search(self._buffer, self._place + 1)):
            if not self._more():
                return self._advance(len(self._buffer))
        return self._advance(found.start())


def limit_depth(value: Any, within: int) -> None:
    """Refuse a value that nests too deep, counting the levels that it stands in."""
    level = [value]
    for _depth in range(DEEPEST_NESTING + 1 - within):
        nested = [part.values() if type(part) is dict else part for part in level if type(part) in _NESTING]
        if not nested:
            return
        level = list(chain.from_iterable(nested))
    raise _too_deep()


def _too_deep() -> DamageError:
    return DamageError(M_("The record nests deeper than {depth} levels.", depth=DEEPEST_NESTING))
