"""The time of a loan in a large library with a long history, against a small one with none.

python -m benchmarks.loans [--scale 0.1]

The records are made up and stored without the checks of an import. Past loans are written straight into
their table, spread over copies, readers and ten years; those of the last year still name their reader.
"""

import argparse
import random
import statistics
import tempfile
import time
from contextlib import ExitStack
from datetime import date, timedelta
from pathlib import Path

from workstation.circulation import accounts, lending, readers, returning
from workstation.holdings import writing
from workstation.parallel import chunks
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.circulation.readers import READERS, issue_card

TARGET = 1.5
COPIES_A_RECORD = 4
COPIES_A_READER = 25
ROUNDS = 400


def work(number: int) -> records.Entry:
    first = number * COPIES_A_RECORD + 1
    copies = (f"852 ## $h {number % 1000:03} $p {code}" for code in range(first, first + COPIES_A_RECORD))
    return records.entry_of(Record.from_lines("\n".join([f"245 10 $a Obra {number}.", *copies])))


def fill(catalogue: Catalogue, copies: int, past: int) -> None:
    chance, cards, today = random.Random(1), copies // COPIES_A_READER, date.today()
    for batch in chunks(range(copies // COPIES_A_RECORD), 2000):
        writing.add(catalogue, [work(number) for number in batch], "imported")
    with catalogue.transaction():
        for number in range(1, cards + 1):
            reader = readers.Reader(number, f"R{number}", f"Lector {number}", "general")
            issue_card(catalogue, READERS.add(catalogue, reader))

    def loan(number: int) -> tuple[object, ...]:
        ago, copy = 3650 - 3620 * number // past, chance.randint(1, copies)
        lent, ended = (str(today - timedelta(days)) for days in (ago + 14, ago))
        reader = chance.randint(1, cards) if ago < 365 else None
        terms = "home", "general", "book", "", "860", lent, ended, 0, ended, "returned"
        return number, copy, str(copy), reader, *terms, str(copy)

    for batch in chunks(range(1, past + 1), 50_000):
        with catalogue.transaction():
            catalogue.execute_many(f"INSERT INTO loans VALUES ({', '.join('?' * 15)})", map(loan, batch))


def visit(catalogue: Catalogue, card: str, copy: str) -> list[tuple[float, float]]:
    """Wall and CPU milliseconds of a loan, of showing the reader, and of the return."""
    times = []
    for step in (
        lambda: lending.lend(catalogue, card, copy),
        lambda: accounts.account(catalogue, card),
        lambda: returning.take_back(catalogue, copy),
    ):
        wall, cpu = time.perf_counter(), time.process_time()
        step()
        times.append((1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    scale = parser.parse_args().scale
    sizes = [(int(20_000 * scale), 0), (int(500_000 * scale), int(1_000_000 * scale))]
    chance, visits = random.Random(2), [[], []]
    with tempfile.TemporaryDirectory() as folder, ExitStack() as closing:
        paths = [Path(folder, name) for name in ("small", "large")]
        for path, size in zip(paths, sizes, strict=True):
            with Catalogue.open(path) as catalogue:
                fill(catalogue, *size)
        catalogues = [closing.enter_context(Catalogue.open(path)) for path in paths]
        # By turns, so that whatever else the machine does falls on both alike.
        for _round in range(ROUNDS):
            for catalogue, (copies, _past), timed in zip(catalogues, sizes, visits, strict=True):
                card = f"R{chance.randint(1, copies // COPIES_A_READER)}"
                timed.append(visit(catalogue, card, str(chance.randint(1, copies))))
    print(
        f"Medians of {ROUNDS}, in ms: {sizes[0][0]:,} copies;"
        f" {sizes[1][0]:,} copies and {sizes[1][1]:,} past loans"
    )
    ratios = {}
    for at, step in enumerate(("loan", "reader", "return")):
        for which, clock in enumerate(("wall", "CPU")):
            small, large = (statistics.median(one[at][which] for one in timed) for timed in visits)
            ratios[step, clock] = large / small
            print(f"{step:7} {clock:5} {small:6.2f} {large:6.2f}  x{large / small:.2f}")
    if ratios["loan", "wall"] > TARGET:
        raise SystemExit(f"A loan takes more than {TARGET} times as long.")


if __name__ == "__main__":
    main()
