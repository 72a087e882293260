"""The connections of one open catalogue. Work borrows one and gives it back, so most terminals hold one."""

import asyncio
import threading
import time
from contextlib import suppress
from contextvars import copy_context

from workstation.language import _
from workstation.store.address import Server
from workstation.store.postgres.faults import LostError, SilentError, UnreachableError
from workstation.store.postgres.link import Link

RESTART_SECONDS = 10.0
"""How long a server that was there is waited for."""
_SLOW_SECONDS = 1.0
_MOST_IDLE = 8


def _draws_a_screen() -> bool:
    """An event loop tries once and is refused: while it waited, it could not even say why."""
    try:
        return asyncio.get_running_loop().is_running()
    except RuntimeError:
        return False


class Links:
    def __init__(self, server: Server) -> None:
        self.server = server
        self._idle = [first := Link(server)]
        self.may_write = first.may_write
        self._closed = False
        self._deadline: float | None = None
        """Until when a server that is missed is waited for, by all threads together and only once."""
        self._trouble = ""
        self._calling = threading.Lock()

    def borrow(self) -> Link:
        with suppress(IndexError):
            return self._idle.pop()
        if self._calling.locked():
            raise SilentError(self.server, self._trouble)
        if _draws_a_screen():
            deadline = 0.0
        else:
            deadline = self._deadline = self._deadline or time.monotonic() + RESTART_SECONDS
        while True:
            began = time.monotonic()
            if link := self._connect():
                return link
            if time.monotonic() > deadline:
                # A cut line refuses nothing: each try lasts until its time runs out, and no key can wait so.
                if time.monotonic() - began > _SLOW_SECONDS and self._calling.acquire(blocking=False):
                    threading.Thread(
                        target=copy_context().run, args=[self._keep_calling], daemon=True
                    ).start()
                raise SilentError(self.server, self._trouble)
            time.sleep(0.2)

    def _connect(self) -> Link | None:
        try:
            link, self._deadline = Link(self.server), None
            return link
        except UnreachableError as error:
            self._trouble = error.reason
        except LostError:
            self._trouble = _("the connection was cut")
        return None

    def _keep_calling(self) -> None:
        try:
            while not self._closed:
                if link := self._connect():
                    self.give_back(link)
                    return
                time.sleep(0.5)
        finally:
            self._calling.release()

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
