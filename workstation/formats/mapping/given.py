"""The values given for one record, each used once."""

from collections.abc import Iterable

from workstation.formats.mapping.roles import Statement
from workstation.formats.mapping.values import parted


class Given:
    """The statements not yet used. Whatever is left at the end is kept in local notes."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.left: dict[str, list[Statement]] = {}
        for statement in statements:
            self.left.setdefault(statement.role, []).append(statement)

    def peek(self, role: str) -> str:
        return " ".join(self.left[role][0].text.split()) if self.left.get(role) else ""

    def one(self, role: str) -> str:
        if text := self.peek(role):
            del self.left[role][0]
        return text

    def take(self, role: str) -> list[Statement]:
        return self.left.pop(role, [])

    def all(self, role: str) -> list[str]:
        return [statement.text for statement in self.take(role)]

    def several(self, role: str) -> list[str]:
        return [part for text in self.all(role) for part in parted(text) if part]

    def move(self, role: str, to: str) -> None:
        moved = self.take(role)
        self.left.setdefault(to, []).extend(moved)
