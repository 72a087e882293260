"""Reading a pattern into a tree.

The syntax is that of Python's `re`, without what a finite automaton cannot do, and with one addition:
every input taken inside `(?<name>...)` gives the output `name`.
"""

import re
from dataclasses import dataclass

from workstation.automaton.alphabet import KINDS, CharacterSet
from workstation.errors import AsientoError
from workstation.language import _


@dataclass(frozen=True, slots=True)
class Input:
    characters: CharacterSet
    output: str


@dataclass(frozen=True, slots=True)
class Series:
    parts: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Either:
    parts: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Repeat:
    part: Node
    least: int
    most: int | None


Node = Input | Series | Either | Repeat

_DEEPEST = 50
_COUNT = re.compile(r"[*+?]|\{(?:([0-9]{1,9})|([0-9]{0,9}),([0-9]{0,9}))\}")
_GROUP = re.compile(r"\((?:\?:|\?P<\w+>|\?<(?P<output>\w[^>]*)>|(?!\?))")
_CODE_POINT = re.compile(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4}))")
_SIGNS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v"}
_CLASSES = {"d": frozenset("d"), "w": frozenset("dw"), "s": frozenset("s")}


def parse(pattern: str) -> Node:
    return _Parser(pattern).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.any_case = self.take("(?i)")

    def take(self, expected: str) -> bool:
        found = self.text.startswith(expected, self.at)
        self.at += len(expected) * found
        return found

    def next(self) -> str:
        return self.text[self.at : self.at + 1]

    def fault(self, reason: str) -> AsientoError:
        return AsientoError(
            _("The pattern {pattern} cannot be used: at character {number}, {reason}.").format(
                pattern=self.text, number=min(self.at + 1, len(self.text)), reason=reason
            )
        )

    def whole(self) -> Node:
        node = self.either("", 0)
        if self.next():
            raise self.fault(_("a bracket has no pair"))
        return node

    def either(self, output: str, depth: int) -> Node:
        parts = [self.series(output, depth)]
        while self.take("|"):
            parts.append(self.series(output, depth))
        return Either(tuple(parts))

    def series(self, output: str, depth: int) -> Node:
        # A pattern always stands for the whole value, so anchors at its ends add nothing.
        if depth == 0:
            self.take("^")
        parts = []
        while self.next() not in ("", "|", ")"):
            if depth == 0 and self.text[self.at : self.at + 2] in ("$", "$|"):
                self.at += 1
            else:
                parts.append(self.counted(self.atom(output, depth)))
        return Series(tuple(parts))

    def counted(self, node: Node) -> Node:
        count = _COUNT.match(self.text, self.at)
        if not count:
            return node
        exact, low, high = count.groups()
        least, most = _SIGNS.get(count[0]) or (int(exact or low or 0), None)
        if exact or high:
            most = int(exact or high)
            if most < least:
                raise self.fault(_("a range runs backwards"))
        self.at = count.end()
        self.take("?")
        return Repeat(node, least, most)

    def atom(self, output: str, depth: int) -> Node:
        if group := _GROUP.match(self.text, self.at):
            if depth == _DEEPEST:
                raise self.fault(_("brackets are nested too deep"))
            self.at = group.end()
            node = self.either(group["output"] or output, depth + 1)
            if not self.take(")"):
                raise self.fault(_("a bracket has no pair"))
            return node
        if _COUNT.match(self.text, self.at):
            raise self.fault(_("there is nothing to repeat"))
        if self.next() in "(^$":
            raise self.fault(_("look-around, flags and anchors inside a pattern are not supported"))
        if self.take("."):
            return Input(CharacterSet(negated=True), output)
        return Input(self.bracketed() if self.take("[") else self.set_of([self.member()]), output)

    def bracketed(self) -> CharacterSet:
        negated = self.take("^")
        members: list[tuple[int, int] | frozenset[str]] = []
        while not (members and self.take("]")):
            member = self.member()
            if not self.text.startswith("-]", self.at) and self.take("-"):
                end = self.member()
                if isinstance(member, frozenset) or isinstance(end, frozenset) or end < member:
                    raise self.fault(_("a range runs backwards"))
                member = (member[0], end[0])
            members.append(member)
        return self.set_of(members)._replace(negated=negated)

    def member(self) -> tuple[int, int] | frozenset[str]:
        """One character, as a range, or the kinds of character that an escape stands for."""
        if coded := _CODE_POINT.match(self.text, self.at):
            self.at = coded.end()
            point = int(coded[1] or coded[2], 16)
            return point, point
        escaped = self.take("\\")
        character = self.next()
        if not character:
            raise self.fault(_("it stops short"))
        if escaped and character.isascii() and character.isalnum():
            if kinds := _CLASSES.get(character.lower()):
                self.at += 1
                return kinds if character.islower() else KINDS - kinds
            if character not in _CONTROLS:
                raise self.fault(_("{escape} is not supported").format(escape=f"\\{character}"))
            character = _CONTROLS[character]
        self.at += 1
        return ord(character), ord(character)

    def set_of(self, members: list[tuple[int, int] | frozenset[str]]) -> CharacterSet:
        ranges = [member for member in members if isinstance(member, tuple)]
        if self.any_case:
            letters = (chr(point) for low, high in ranges for point in range(low, min(high, 0x1FFF) + 1))
            ranges += [(ord(twin), ord(twin)) for twin in map(str.swapcase, letters) if len(twin) == 1]
        kinds = frozenset().union(*(member for member in members if isinstance(member, frozenset)))
        return CharacterSet(tuple(ranges), kinds)
