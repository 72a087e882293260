"""Queries that a connection plans once. For most of a search's, planning takes longer than running."""

from collections.abc import Iterator
from typing import NamedTuple

COMMANDS = ("PREPARE", "DEALLOCATE ALL")
"""Those that `Plans` adds, as the server names them in its answers."""
_MOST_KEPT = 200


class Prepared(NamedTuple):
    query: str
    """With `$1`, `$2` and so on."""
    literals: tuple[str, ...]


type Spelt = str | Prepared


class Plans:
    """What one connection has prepared. It is done in the same round trip as the first use."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}

    def statements(self, spelt: Spelt) -> Iterator[str]:
        if isinstance(spelt, str):
            yield spelt
            return
        if not (name := self._names.get(spelt.query)):
            if len(self._names) >= _MOST_KEPT:
                self.forget()
            if not self._names:
                yield "DEALLOCATE ALL"
            name = self._names[spelt.query] = f"often_{len(self._names)}"
            yield f"PREPARE {name} AS {spelt.query}"
        yield f"EXECUTE {name} ({', '.join(spelt.literals)})" if spelt.literals else f"EXECUTE {name}"

    def forget(self) -> None:
        """Also after a trip that failed, since there is no telling how far it got."""
        self._names = {}
