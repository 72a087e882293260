"""Long work on the authority file, done in turns with other people's saves.

Each step depends on those before it, so it cannot be planned as a change to records is. Work that ends within
its first turn is one transaction. Longer work leaves a plan without steps, which says that it is unfinished.
"""

import time
from collections.abc import Callable, Iterable, Iterator

from workstation.store import plans
from workstation.store.catalogue import Catalogue
from workstation.store.changes import OvertakenError
from workstation.store.plans import Plan

Steps = Callable[[int], Iterable[None]]
"""Writes under the change it is given, and yields wherever others may write."""

ACTION = "headings"
TURN_SECONDS = 0.2


def no_steps(_change: int) -> Iterable[None]:
    return ()


class Turns:
    def __init__(self, catalogue: Catalogue, steps: Steps) -> None:
        self._catalogue, self._steps = catalogue, steps
        self._left: Iterator[None] = iter(())
        self._plan: Plan | None = None

    def begin(self, change: int) -> int:
        """The first turn, inside the transaction that logs the change."""
        self._left = iter(self._steps(change))
        if not self._turn():
            self._plan = plans.keep(self._catalogue, Plan(0, change, ACTION))
        return change

    def resume(self, change: int) -> None:
        """From the beginning, for steps that pass over what is done already."""
        self._left = iter(self._steps(change))
        self._plan = next((p for p in plans.of_change(self._catalogue, change) if p.action == ACTION), None)
        self.finish()

    def finish(self) -> None:
        catalogue = self._catalogue
        while plan := self._plan:
            catalogue.give_way()
            with catalogue.transaction():
                if plan not in plans.of_change(catalogue, plan.change):
                    raise OvertakenError
                if self._turn():
                    plans.end(catalogue, plan)
                    self._plan = None
                else:
                    plans.keep(catalogue, plan)

    def _turn(self) -> bool:
        """Whether it reached the end."""
        deadline = time.monotonic() + TURN_SECONDS
        return all(time.monotonic() < deadline for _step in self._left)
