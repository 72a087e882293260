"""Leaving a screen exactly once."""

from functools import partial
from typing import TypeVar

from textual.await_complete import AwaitComplete
from textual.screen import Screen

R = TypeVar("R")


class LeftOnce(Screen[R]):
    """Textual's `dismiss` pops whichever screen is on top, so a doubled Enter or Esc would close two."""

    _left = False

    def dismiss(self, result: R | None = None) -> AwaitComplete:
        if self._left:
            return AwaitComplete()
        if not self.is_active:
            # Another screen is over this one, such as the question about quitting.
            self.set_timer(0.05, partial(self._try_again, result))
            return AwaitComplete()
        self._left = True
        return super().dismiss(result)

    def _try_again(self, result: R | None) -> None:
        self.dismiss(result)
