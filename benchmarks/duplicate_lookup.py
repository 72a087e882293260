"""The cost of looking for one record's duplicates, as the catalogue grows.

python -m benchmarks.duplicate_lookup [--records 500000]

The records are made up, with words and surnames as unevenly used as real ones, and one in twenty is called
`Informe anual`. Only the duplicate check's own index is filled, since a lookup reads nothing else.
"""

import argparse
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from itertools import accumulate, islice
from pathlib import Path

from workstation.intake.duplicates import find_matches
from workstation.parallel import chunks
from workstation.record.marc import Field, Record
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import matching

_LOOKUPS = 500


def made_up() -> Iterator[Record]:
    chance = random.Random(1)
    syllables = [consonant + vowel for consonant in "bcdfglmnprstv" for vowel in "aeiou"]
    words = ["".join(chance.choices(syllables, k=chance.randint(2, 5))) for _ in range(60_000)]
    by_rank = list(accumulate(1 / (rank + 10) for rank in range(len(words))))
    while True:
        surname, forename, *title = chance.choices(words, cum_weights=by_rank, k=chance.randint(4, 12))
        lines = (
            f"100 1# $a {surname}, {forename}",
            f"245 10 $a {'Informe anual' if chance.random() < 0.05 else ' '.join(title)}",
            f"264 #1 $c {chance.randint(1960, 2025)}",
        )
        yield Record(fields=tuple(map(Field.from_line, lines)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=500_000)
    largest = parser.parse_args().records
    numbered = enumerate(made_up(), 1)
    probes = list(enumerate(islice(made_up(), _LOOKUPS), 1))
    size = 0
    with (
        tempfile.TemporaryDirectory() as scratch,
        Catalogue.open(Path(scratch, "large.asiento")) as catalogue,
    ):
        for target in (largest // 25, largest // 5, largest):
            for batch in chunks(islice(numbered, target - size), 10_000):
                with catalogue.transaction():
                    matching.add(catalogue, [(number, matching.keys(record)) for number, record in batch])
            size, times, found = target, [], 0
            for number, record in probes:
                start = time.process_time()
                found += number in [match.number for match in find_matches(catalogue, record)]
                times.append(1000 * (time.process_time() - start))
            print(
                f"{size:>9,} records: median {statistics.median(times):.2f} ms of CPU,"
                f" worst {max(times):.1f} ms; {found} of the {len(probes)} oldest found again"
            )


if __name__ == "__main__":
    main()
