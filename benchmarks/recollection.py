"""How often two half-remembered words of a real title find their record, and how long that takes.

    python -m benchmarks.recollection [--seed N] [--each N] [--large N] [--records FILE] [--keep FOLDER]

A record is drawn at random, then two words of its title, of five letters or more, also at random. They are
misremembered in one of four ways, and the record must be among the first ten.

Many pairs, such as `hearing committee`, are in hundreds of titles, and no search could tell which was meant.
The target is therefore for pairs that ten titles at most have. The figure for any pair is printed beside it.
"""

import argparse
import lzma
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from string import ascii_lowercase
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.growing import grown
from workstation import api
from workstation.formats.files import read_file, write_records
from workstation.formats.reading import Read
from workstation.record import summary
from workstation.record.text import words
from workstation.search.consultation import Request, consult
from workstation.store import records
from workstation.store.catalogue import Catalogue

SHARED = Path(__file__).parents[2] / "shared" / "data" / "records" / "gpo-20000.mrc.xz"
DEPTH = 10
TARGET = 90
MOST_TIMES_SLOWER = 5


class Question(NamedTuple):
    number: int
    meant: str
    typed: str


def changed_plural(chance: random.Random, pair: Sequence[str]) -> str:
    """Whether or not the word is a noun: one that is not then has a slip at its end."""
    changed = list(pair)
    word = changed[place := chance.randrange(2)]
    if word.endswith("ies"):
        changed[place] = word[:-3] + "y"
    elif word.endswith("s"):
        changed[place] = word + "es" if word.endswith("ss") else word[:-1]
    else:
        changed[place] = word[:-1] + "ies" if word[-1] == "y" and word[-2] not in "aeou" else word + "s"
    return " ".join(changed)


def unfinished(chance: random.Random, pair: Sequence[str]) -> str:
    """Each word loses up to four letters, and keeps four."""
    return " ".join(word[: max(4, len(word) - chance.randint(1, 4))] for word in pair)


def slipped(chance: random.Random, pair: Sequence[str]) -> str:
    """In each word a letter is dropped, added, changed or swapped with the next; the first letter too."""

    def slip(word: str) -> str:
        at, letter = chance.randrange(len(word)), chance.choice(ascii_lowercase)
        start, own, rest = word[:at], word[at], word[at + 1 :]
        typed = start + chance.choice([rest, letter + own + rest, letter + rest, rest[:1] + own + rest[1:]])
        return slip(word) if typed == word else typed

    return " ".join(map(slip, pair))


def run_together(_chance: random.Random, pair: Sequence[str]) -> str:
    return "".join(pair)


Misremembering = Callable[[random.Random, Sequence[str]], str]
WAYS: dict[str, Misremembering] = {
    "changed plural": changed_plural,
    "unfinished words": unfinished,
    "a slip in each word": slipped,
    "run together": run_together,
}


class Titles:
    def __init__(self, catalogue: Catalogue, most: int) -> None:
        self._words: dict[int, list[str]] = {}
        self._having: defaultdict[str, set[int]] = defaultdict(set)
        for stored in records.several(catalogue, range(1, most + 1)):
            own = [
                w for w in dict.fromkeys(words(summary.title(stored.record))) if len(w) > 4 and w.isalpha()
            ]
            for word in own:
                self._having[word].add(stored.number)
            if len(own) > 1:
                self._words[stored.number] = own

    def questions(self, way: str, seed: int, count: int, telling: bool = True) -> Iterator[Question]:
        chance, numbers = random.Random(f"{seed} {way}"), list(self._words)
        while count:
            own = self._words[number := chance.choice(numbers)]
            first, second = sorted(chance.sample(own, 2), key=own.index)
            if not telling or len(self._having[first] & self._having[second]) <= DEPTH:
                count -= 1
                yield Question(number, f"{first} {second}", WAYS[way](chance, (first, second)))


def found_in_100(catalogue: Catalogue, asked: Sequence[tuple[int, str]]) -> float:
    found = (
        number in consult(catalogue, Request(text, ranked=True)).numbers(DEPTH) for number, text in asked
    )
    return 100 * sum(found) / len(asked)


def recall(catalogue: Catalogue, titles: Titles, seed: int, each: int) -> bool:
    print(f"{'In the first ten, of 100':28}{'telling pairs':>15}{'any pair':>10}")
    table, meant = [], []
    for way in WAYS:
        both = [list(titles.questions(way, seed, each, telling)) for telling in (True, False)]
        table.append([found_in_100(catalogue, [(q.number, q.typed) for q in asked]) for asked in both])
        meant.append([found_in_100(catalogue, [(q.number, q.meant) for q in asked]) for asked in both])
        print(f"{way:28}{table[-1][0]:15.1f}{table[-1][1]:10.1f}", flush=True)
    for name, rows in (("all four", table), ("the same words, spelt right", meant)):
        telling, any_pair = map(statistics.fmean, zip(*rows, strict=True))
        print(f"{name:28}{telling:15.1f}{any_pair:10.1f}")
    return statistics.fmean(row[0] for row in table) >= TARGET


def milliseconds(catalogue: Catalogue, request: Request) -> float:
    """Of processor time, for the count and the first twenty records."""
    began = time.process_time()
    with catalogue.snapshot():
        list(records.several(catalogue, consult(catalogue, request).numbers(20)))
    return (time.process_time() - began) * 1000


def speed(catalogue: Catalogue, questions: Sequence[Question]) -> bool:
    """Against the command language, asked for the same words spelt right."""
    kinds: dict[str, Callable[[Question], Request]] = {
        "exact": lambda question: Request(question.meant),
        "Search box": lambda question: Request(question.typed, forgiving=True),
        "--rank": lambda question: Request(question.typed, ranked=True),
    }
    # The first round brings the file into memory, or else the search that came first would pay for all.
    for _round in range(2):
        rounds = [[milliseconds(catalogue, request(q)) for request in kinds.values()] for q in questions]
    print(f"\n{f'At {records.count(catalogue):,} records, ms':28}{'median':>15}{'mean':>10}{'95th':>10}")
    medians, means = [], []
    for kind, times in zip(kinds, zip(*rounds, strict=True), strict=True):
        medians.append(median := statistics.median(times))
        means.append(mean := statistics.fmean(times))
        figures = f"{median:15.2f}{mean:10.2f}{statistics.quantiles(times, n=20)[-1]:10.2f}"
        print(f"{kind:28}{figures}  median {median / medians[0]:.1f} x, mean {mean / means[0]:.1f} x")
    return all(max(own) <= MOST_TIMES_SLOWER * own[0] for own in (medians, means))


def catalogue_of(source: Path, folder: Path, size: int = 0) -> Catalogue:
    """The real records, grown to a size if one is given. One that is there already is used again."""
    catalogue = Catalogue.open(folder / f"{size or 'real'}.asiento")
    if not records.count(catalogue):
        file = folder / "records.mrc"
        file.write_bytes(
            lzma.decompress(source.read_bytes()) if source.suffix == ".xz" else source.read_bytes()
        )
        if size:
            real = [item.record for item in read_file(file) if isinstance(item, Read)]
            write_records(grown(real, size), file, "marc")
        api.import_file(catalogue, file, duplicates="keep")
        file.unlink()
    return catalogue


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seed", type=int, default=2027)
    parser.add_argument("--each", type=int, default=250, help="questions for each way of misremembering")
    parser.add_argument("--large", type=int, default=200_000, help="0 leaves out the timing")
    parser.add_argument("--records", type=Path, default=SHARED, help="real records, in UTF-8 ISO 2709")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the catalogues for the next run")
    given = parser.parse_args()
    with TemporaryDirectory(prefix="asiento-") as temporary:
        folder = given.keep or Path(temporary)
        with catalogue_of(given.records, folder) as catalogue:
            titles = Titles(catalogue, records.last_number(catalogue))
            met = {f"At least {TARGET} in 100": recall(catalogue, titles, given.seed, given.each)}
        if given.large:
            questions = [q for way in WAYS for q in titles.questions(way, given.seed, given.each)]
            with catalogue_of(given.records, folder, given.large) as catalogue:
                met[f"At most {MOST_TIMES_SLOWER} times an exact search"] = speed(catalogue, questions)
    for target, is_met in met.items():
        print(f"{target}: {'met' if is_met else 'MISSED'}")


if __name__ == "__main__":
    main()
