"""A Mealy machine as a transition table, and the one runner that executes every table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from workstation.automaton.alphabet import Alphabet

REJECT = "reject"
"""The output of an input that the pattern has no place for. The state stays, so the run can go on."""

Cell = tuple[int, str]
"""The next state, and the output, which is most often empty."""


class Step(NamedTuple):
    at: int
    state: int
    """The state the input was read in."""
    output: str


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """A row for each state, a column for each class of inputs. The start state is 0."""

    alphabet: Alphabet
    rows: tuple[tuple[Cell, ...], ...]
    finals: frozenset[int]
    settled: int = -1
    """The state, if there is one, in which no further input changes anything."""

    def accepts(self, inputs: str) -> bool:
        return self.fault(inputs) is None

    def fault(self, inputs: str) -> int | None:
        """Where the first output is; the length of the input if it only stops short; else None."""
        steps, state = run(self, inputs)
        if steps:
            return steps[0].at
        return None if state in self.finals else len(inputs)

    def expected(self, state: int) -> list[str]:
        """The inputs named in the pattern that this state takes without an output."""
        row = self.rows[state]
        return [symbol for symbol in self.alphabet.named if not row[self.alphabet[symbol]][1]]


def run(table: Table, inputs: Iterable[str], state: int = 0) -> tuple[list[Step], int]:
    """The steps that gave an output, and the state reached, from which a later run may go on."""
    rows, columns, settled = table.rows, table.alphabet, table.settled
    steps = []
    for at, symbol in enumerate(inputs):
        following, output = rows[state][columns[symbol]]
        if output:
            steps.append(Step(at, state, output))
        state = following
        if state == settled:
            break
    return steps, state
