"""Former names of what screens.in_order and screens.dialogs now hold."""

from typing import Any

from textual.screen import Screen

from screens.dialogs import Confirm as Question
from screens.in_order import character_of

__all__ = ["InOrder", "Question", "character_of"]


class InOrder(Screen[Any]):
    AUTO_FOCUS = ""
