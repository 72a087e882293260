"""Compiling a pattern to a minimal table: Glushkov's positions, the subset construction, Moore's merging."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from workstation.automaton.alphabet import Alphabet, CharacterSet, Piece, pieces
from workstation.automaton.syntax import Either, Input, Node, Repeat, Series, parse
from workstation.automaton.table import REJECT, Cell, Table
from workstation.errors import AsientoError
from workstation.language import _

_MOST_POSITIONS = 2000
_MOST_STATES = 2000
_NOWHERE = -1
_WORD = re.compile(r"\(\?<[^>]*>|\{[\d,]*\}|(?P<word>\$\w|\w+|#)|(?P<space>\s+)")
_PRIVATE_USE = 0xE000

_Rows = list[list[Cell]]


@lru_cache(maxsize=2000)
def compile_pattern(text: str) -> Table:
    """A table over characters, which accepts the values that the pattern matches whole."""
    return _table(text, parse(text), None)


@lru_cache(maxsize=2000)
def compile_words(text: str) -> Table:
    """A table whose inputs are words: tags, indicators (`#` is blank) and subfield codes, as in `$a $b*`.

    Words that the pattern does not name pass unnoticed, unless it speaks of them with `.` or `[^...]`.
    """
    words: dict[str, str] = {}

    def character(found: re.Match[str]) -> str:
        if found["word"]:
            return words.setdefault(found["word"], chr(_PRIVATE_USE + len(words)))
        return "" if found["space"] else found[0]

    try:
        tree = parse(_WORD.sub(character, text))
    except AsientoError as error:
        spelt = {ord(stand_in): f"{word} " for word, stand_in in words.items()}
        raise AsientoError(str(error).translate(spelt)) from error
    return _table(text, tree, words)


class _Fragment(NamedTuple):
    first: frozenset[int]
    last: frozenset[int]
    optional: bool


_NOTHING = _Fragment(frozenset(), frozenset(), True)


class _Positions:
    """Each input of the pattern, with the positions that may follow it. Position 0 is the start."""

    def __init__(self, text: str, tree: Node) -> None:
        self._text = text
        self._work = 0
        self.inputs: dict[int, Input] = {}
        self.follow: list[set[int]] = [set()]
        start = frozenset([0])
        self.last = self._joined(_Fragment(start, start, False), self._fragment(tree)).last

    def _fragment(self, node: Node) -> _Fragment:
        self._work += 1
        if len(self.follow) > _MOST_POSITIONS or self._work > 20 * _MOST_POSITIONS:
            raise _too_large(self._text)
        match node:
            case Input():
                position = len(self.follow)
                self.inputs[position] = node
                self.follow.append(set())
                return _Fragment(frozenset([position]), frozenset([position]), False)
            case Series(parts):
                whole = _NOTHING
                for part in parts:
                    whole = self._joined(whole, self._fragment(part))
                return whole
            case Either(parts):
                firsts, lasts, optional = zip(*map(self._fragment, parts), strict=True)
                return _Fragment(frozenset().union(*firsts), frozenset().union(*lasts), any(optional))
            case Repeat(part, least, most):
                whole = rest = _NOTHING
                for _time in range(least):
                    whole = self._joined(whole, self._fragment(part))
                if most is None:
                    loop = self._fragment(part)
                    rest = self._joined(loop, loop)._replace(optional=True)
                for _time in range((most or least) - least):
                    rest = self._joined(self._fragment(part), rest)._replace(optional=True)
                return self._joined(whole, rest)

    def _joined(self, left: _Fragment, right: _Fragment) -> _Fragment:
        for position in left.last:
            self.follow[position] |= right.first
        return _Fragment(
            left.first | right.first if left.optional else left.first,
            left.last | right.last if right.optional else right.last,
            left.optional and right.optional,
        )


def _too_large(text: str) -> AsientoError:
    return AsientoError(_("The pattern {pattern} needs too large a table.").format(pattern=text))


def _table(text: str, tree: Node, words: Mapping[str, str] | None) -> Table:
    positions = _Positions(text, tree)
    inputs = dict(positions.inputs)
    if words:
        # A position that nothing leads to keeps a word that is named only to be refused, as in `502{0}`.
        named = CharacterSet(((_PRIVATE_USE, _PRIVATE_USE + len(words) - 1),))
        inputs[len(positions.follow)] = Input(named, "")
    columns, takers = _columns(inputs)
    rows, finals = _subsets(text, positions, takers)
    if words and frozenset() in takers:
        for state, row in enumerate(rows):
            row[takers.index(frozenset())] = (state, "")
    rows, finals = _minimised(rows, finals)

    total = [
        [(state, REJECT) if to == _NOWHERE else (to, out) for to, out in row]
        for state, row in enumerate(rows)
    ]
    distinct: dict[tuple[Cell, ...], int] = {}
    merged = [distinct.setdefault(column, len(distinct)) for column in zip(*total, strict=True)]
    alphabet = Alphabet({piece: merged[column] for piece, column in columns.items()}, words)
    settled = next((state for state, row in enumerate(total) if set(row) == {(state, "")}), _NOWHERE)
    return Table(alphabet, tuple(zip(*distinct, strict=True)), frozenset(finals), settled)


def _columns(inputs: Mapping[int, Input]) -> tuple[dict[Piece, int], list[frozenset[int]]]:
    """The column of each piece of the alphabet, and the positions that take each column."""
    by_set: dict[CharacterSet, list[int]] = {}
    for position, given in inputs.items():
        by_set.setdefault(given.characters, []).append(position)
    takers: dict[frozenset[int], int] = {}
    columns = {}
    for piece in pieces(list(by_set)):
        taking = frozenset(p for characters, held in by_set.items() if characters.holds(piece) for p in held)
        columns[piece] = takers.setdefault(taking, len(takers))
    return columns, list(takers)


def _subsets(text: str, positions: _Positions, takers: Sequence[frozenset[int]]) -> tuple[_Rows, set[int]]:
    outputs = {position: given.output for position, given in positions.inputs.items() if given.output}
    subsets = [frozenset([0])]
    numbers = {subsets[0]: 0, frozenset(): _NOWHERE}
    rows: _Rows = []
    for subset in subsets:
        reachable = frozenset[int]().union(*(positions.follow[position] for position in subset))
        row = []
        for taking in takers:
            target, output = reachable & taking, ""
            if speaking := outputs.keys() & target:
                # A transition has one output: the alternative written first wins and the others are dropped.
                output = outputs[min(speaking)]
                target = frozenset(position for position in speaking if outputs[position] == output)
            if target not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
            row.append((numbers[target], output))
        rows.append(row)
        if len(subsets) > _MOST_STATES:
            raise _too_large(text)
    return rows, {state for state, subset in enumerate(subsets) if subset & positions.last}


def _minimised(rows: _Rows, finals: set[int]) -> tuple[_Rows, set[int]]:
    """Merge the states that no input tells apart, by acceptance or by output."""

    def numbered(signatures: list[object]) -> list[int]:
        seen: dict[object, int] = {}
        # The last entry is the block of _NOWHERE.
        return [*(seen.setdefault(signature, len(seen)) for signature in signatures), _NOWHERE]

    targets = [[to for to, _output in row] for row in rows]
    blocks = numbered([(state in finals, *(output for _to, output in row)) for state, row in enumerate(rows)])
    while blocks != (
        finer := numbered(
            [(blocks[state], *map(blocks.__getitem__, row)) for state, row in enumerate(targets)]
        )
    ):
        blocks = finer
    merged = {blocks[state]: [(blocks[to], output) for to, output in row] for state, row in enumerate(rows)}
    return list(merged.values()), {blocks[state] for state in finals}
