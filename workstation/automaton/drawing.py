"""A table for people to read: printed, drawn for Graphviz, or as the path that an input takes."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from workstation.automaton.table import REJECT, Cell, Table, run
from workstation.language import _
from workstation.record.text import printable
from workstation.record.wrapping import wrapped

_WIDEST_INPUT = 34
_LONGEST_RUN = 24


class Transition(NamedTuple):
    state: int
    inputs: str
    following: int
    output: str


def transitions(table: Table) -> Iterator[Transition]:
    """Those that the pattern gives. Inputs that go the same way are told together."""
    for state, row in enumerate(table.rows):
        together: dict[Cell, list[int]] = {}
        for column, cell in enumerate(row):
            together.setdefault(cell, []).append(column)
        labelled = [(table.alphabet.label(columns), cell) for cell, columns in sorted(together.items())]
        for label, (following, output) in sorted(labelled, key=lambda pair: pair[0] is None):
            if output != REJECT:
                rest = _("any") if len(together) == 1 else _("other")
                yield Transition(state, label or rest, following, output)


def _state(table: Table, state: int) -> str:
    return f"{state}{'*' * (state in table.finals)}"


def table_lines(table: Table, widest_input: int = _WIDEST_INPUT) -> Iterator[str]:
    rows = [(_("State"), _("Input"), _("Goes to"), _("Output"))]
    moves = {state: list(own) for state, own in groupby(transitions(table), lambda move: move.state)}
    for state in range(len(table.rows)):
        shown = _state(table, state)
        for move in moves.get(state, ()):
            first, *more = wrapped(move.inputs, widest_input) or [""]
            rows += [
                (shown, first, _state(table, move.following), move.output),
                *(("", m, "", "") for m in more),
            ]
            shown = ""
        if shown:
            rows.append((shown, "", "", ""))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield from ("  ".join(map(str.ljust, row, widths, strict=False)).rstrip() for row in rows)
    yield ""
    yield _("0 is the start; * accepts. An input that is not listed is rejected.")


def dot_lines(table: Table, name: str) -> Iterator[str]:
    def quoted(*lines: str) -> str:
        return '"' + "\\n".join(line.replace("\\", "\\\\").replace('"', '\\"') for line in lines) + '"'

    yield f"digraph {quoted(printable(name))} {{"
    yield "  rankdir=LR;"
    yield "  node [shape=circle];"
    yield "  start [shape=point];"
    yield from (f"  {state} [shape=doublecircle];" for state in sorted(table.finals))
    yield "  start -> 0;"
    for state, inputs, following, output in transitions(table):
        label = quoted(*wrapped(inputs, _WIDEST_INPUT), *[f"/ {output}"] * bool(output))
        yield f"  {state} -> {following} [label={label}];"
    yield "}"


def path(table: Table, inputs: Sequence[str]) -> tuple[str, bool]:
    """The states and outputs on the way, as in `0 ─1→ 1 ─$a→ 2*`, and whether the last state accepts.

    Inputs that go round in one state are told together. A path with a rejected input does not accept.
    """
    moves: list[tuple[tuple[int, int, str], str]] = []
    state = 0
    for symbol in inputs:
        steps, following = run(table, [symbol], state)
        moves.append(((state, following, steps[0].output if steps else ""), symbol))
        state = following
    text = _state(table, 0)
    for (_from, following, output), alike in groupby(moves, lambda move: move[0]):
        read = [symbol for _move, symbol in alike]
        taken = (
            printable("".join(read)).replace(" ", "␣")
            if isinstance(inputs, str)
            else printable(",".join(read))
        )
        shown = taken if len(taken) <= _LONGEST_RUN else f"{taken[: _LONGEST_RUN - 1]}…"
        text += f" ─{shown}{f'/{output}' * bool(output)}→ {_state(table, following)}"
    return text, state in table.finals and all(move[2] != REJECT for move, _symbol in moves)
