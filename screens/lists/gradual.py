"""A list page that a search of the whole catalogue fills as it goes, while the person works on the list."""

from collections.abc import Callable
from queue import SimpleQueue
from threading import Event
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import CancelledError
from screens.lists.page import ListPage
from workstation.language import N_, _
from workstation.progress import Progress

# A search that ends within one beat is shown once, complete.
_BEAT_SECONDS = 0.4


class GradualPage[T](ListPage[T]):
    """A subclass writes `action_search`, which calls `search`."""

    SLOW = True
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+r", "search", N_("Look again"), show=False)]

    _ended: Event | None = None

    @property
    def is_searching(self) -> bool:
        return self._ended is not None and not self._ended.is_set()

    def search[R](
        self,
        label: str,
        job: Callable[[Progress, Callable[[R], object]], R],
        some: Callable[[list[R]], object],
        then: Callable[[R], object],
    ) -> None:
        """`job` runs in a thread, handing over parts as it goes. `some` gets the new ones at each beat."""
        self._stop()
        ended = self._ended = Event()
        handed, share = SimpleQueue[R](), ""

        def report(done: int, total: int) -> None:
            nonlocal share
            if ended.is_set():
                raise CancelledError
            share = f" {100 * done // total}%" if total else ""

        def work() -> list[R]:
            try:
                result = job(report, handed.put)
                return [] if ended.is_set() else [result]
            except CancelledError:
                return []
            finally:
                ended.set()

        def beat() -> None:
            if ended.is_set():
                beats.stop()
                return
            self.stand(f"{label}…{share}  {_('Esc stops it.')}")
            some([handed.get() for _part in range(handed.qsize())])
            self.awaited.discard("search")

        beats = self.set_interval(_BEAT_SECONDS, beat)
        self.background(work, lambda done: done and then(*done), group="search", keys_wait=True)

    def _stop(self) -> None:
        if self._ended:
            self._ended.set()

    def on_unmount(self) -> None:
        self._stop()

    def action_back(self) -> None:
        if self.is_searching:
            self._stop()
            self.stand(_("The search was stopped. Ctrl+R goes on with it."))
        else:
            super().action_back()
