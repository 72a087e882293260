"""The connections of one open catalogue. Work borrows one and gives it back, so most terminals hold one."""

import time
from contextlib import suppress

from workstation.store.address import Server
from workstation.store.postgres.faults import LostError, UnreachableError
from workstation.store.postgres.link import Link

RESTART_SECONDS = 10.0
"""How long a server that was there is waited for."""
_MOST_IDLE = 8


class Links:
    def __init__(self, server: Server) -> None:
        self.server = server
        self._idle = [first := Link(server)]
        self.may_write = first.may_write
        self._closed = self._is_away = False

    def borrow(self) -> Link:
        with suppress(IndexError):
            return self._idle.pop()
        # Once it has been waited for in vain, every key must not wait for it again.
        deadline = time.monotonic() + (0 if self._is_away else RESTART_SECONDS)
        while True:
            try:
                link, self._is_away = Link(self.server), False
                return link
            except UnreachableError, LostError:
                if time.monotonic() > deadline:
                    self._is_away = True
                    raise
            time.sleep(0.2)

    def give_back(self, link: Link) -> None:
        if link.connection.closed:
            # What broke one has probably broken them all.
            self._close_idle()
        elif self._closed or len(self._idle) >= _MOST_IDLE:
            link.close()
        else:
            self._idle.append(link)

    def close(self) -> None:
        self._closed = True
        self._close_idle()

    def _close_idle(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()
