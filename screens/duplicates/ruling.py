"""A screen where one key rules on the current line, so keys must never overtake one another."""

from collections.abc import Callable
from typing import TypeVar

from screens.dialogs import Ask
from screens.form.ordered import InOrder
from screens.page import Page
from workstation.errors import AsientoError
from workstation.language import _

R = TypeVar("R")

_MOST_DIGITS = 18


class RulingPage(Page[R], InOrder):
    def ask_number(self, question: str, then: Callable[[int], object], proposed: str = "") -> None:
        self.ask(Ask(question, proposed), lambda typed: then(record_number(typed)))


def record_number(typed: str) -> int:
    if not typed.isdecimal() or len(typed) > _MOST_DIGITS:
        raise AsientoError(_("There is no record {number}.").format(number=typed))
    return int(typed)
