"""The checks that follow the typing, and what they show: findings, a likely duplicate, the card."""

import threading
from functools import lru_cache
from typing import Any

from textual.timer import Timer

from screens.entry.desk import Desk
from screens.entry.recording import Placed, placed
from screens.form.editor import Remark
from screens.form.keying import KeyingPage
from screens.form.sheet import Drawn, fitted
from workstation.language import _, language
from workstation.record import summary
from workstation.record.marc import Record
from workstation.record.text import printable
from workstation.search import lookup
from workstation.store.stored import Stored

_PAUSE = 0.35
"""Seconds without a key, after which the whole record is checked."""
_CARD_ROOM = 8


class Inspector:
    def __init__(self, page: KeyingPage[Any]) -> None:
        self.record: Record | None = None
        self.notice: Remark | None = None
        self.card_wanted: bool | None = None
        """Until the cataloguer says, the card appears where there is room."""
        self._page = page
        self._pause: Timer | None = None
        # A thread cannot be stopped, so on a very long record they would pile up.
        self._busy = threading.Lock()

    def soon(self, desk: Desk) -> None:
        if self._pause:
            self._pause.stop()
        self._pause = self._page.set_timer(_PAUSE, lambda: self._inspect(desk))

    def stop(self) -> None:
        if self._pause:
            self._pause.stop()
        self._page.workers.cancel_group(self._page, "inspection")

    def _inspect(self, desk: Desk) -> None:
        page, editor = self._page, desk.editor
        recipe, locate, changes, terms = editor.recipe(), editor.locator(), editor.changes, desk.terms

        def inspect() -> tuple[Record, Placed, Stored | None]:
            with self._busy:
                from workstation.intake import entry

                record = recipe()
                found = entry.inspect(page.catalogue, record, **terms)
                other = lookup.find(page.catalogue, found.matches[0].number) if found.matches else None
                return record, placed(locate, record, found.findings), other

        def show(found: tuple[Record | None, Placed, Stored | None]) -> None:
            if editor is page.editor and editor.changes == changes:
                self.record, findings, other = found
                self.notice = _already_held(other) if other else None
                editor.mark(findings, finished=False)
                page.redraw()

        if self._busy.locked():
            self.soon(desk)
        elif desk.unsaved or desk.opened:
            page.background(inspect, show, group="inspection")
        else:
            show((None, (), None))

    def with_card(self, notes: list[Drawn], width: int, room: int) -> list[Drawn]:
        wanted = room >= _CARD_ROOM if self.card_wanted is None else self.card_wanted
        if not wanted or self.record is None or not summary.title(self.record):
            return notes
        card = _card(self.record, width, language())
        if self.card_wanted is None:
            if room - len(notes) < min(len(card) + 1, _CARD_ROOM):
                return notes
            card = card[: room - len(notes) - 1]
        return [*notes, (), *card] if notes else card


@lru_cache(maxsize=1)
def _card(record: Record, width: int, _language: str) -> list[Drawn]:
    from workstation.record.citation import card_text

    return [((printable(line), "muted"),) for line in card_text(record, min(width, 78)).splitlines()]


def _already_held(other: Stored) -> Remark:
    record = other.record
    known = ", ".join(map(str, filter(None, [*summary.authors(record)[:1], summary.year(record)])))
    title = fitted(summary.title(record), 60).rstrip() + (f" ({known})" if known else "")
    notice = _("Perhaps already held as record {number}: {title}. F8 compares.")
    return Remark("warning", notice.format(number=other.number, title=title))
