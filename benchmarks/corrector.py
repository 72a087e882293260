"""How many misspelt headings the corrector mends, and how its work grows.

python -m benchmarks.corrector RECORDS.mrc [--of topics|subdivided|names] [--seeds 5]
python -m benchmarks.corrector RECORDS.mrc --size 200000

The first form takes the headings of a MARC file as the authority file, gives each one slip, and runs
`authority import` and `authority correct` on them. The second makes up as many subdivided headings from the
file's terms, and counts the keys that each misspelt heading is compared with.
"""

import argparse
import json
import random
import statistics
import string
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from workstation.authority.validation import complete, resolve
from workstation.formats.files import read_file
from workstation.formats.reading import Read
from workstation.matching.spelling import SlipIndex, compact, spelling_of
from workstation.parallel import chunks
from workstation.record.authority import form_field, same_text, split_terms, terms_of
from workstation.record.headings import SEPARATOR, heading_of
from workstation.record.marc import Field, Record
from workstation.store import records
from workstation.store.catalogue import Catalogue


def slipped(text: str, chance: random.Random) -> str:
    """One omission, insertion, substitution or transposition, at a letter chosen at random."""
    letters = [place for place, character in enumerate(text) if character.isalpha()]
    while True:
        at, letter = chance.choice(letters), chance.choice(string.ascii_lowercase)
        before, this, after = text[:at], text[at], text[at + 1 :]
        slips = (after, letter + this + after, letter + after, after[:1] + this + after[1:])
        if (result := before + chance.choice(slips)) != text and "  " not in result:
            return result.strip()


def headings(path: Path, of: str) -> list[str]:
    """Each form once: of `Civil rights` and `Civil Rights`, an authority file holds one."""
    tags = ("100", "700") if of == "names" else ("650",)
    found: dict[str, str] = {}
    for item in read_file(path):
        for heading in filter(
            None, map(heading_of, item.record.all(*tags) if isinstance(item, Read) else ())
        ):
            text = SEPARATOR.join(split_terms(heading.text if of == "subdivided" else heading.terms[0]))
            if of == "names":
                # A list's names are established in the parser's order and punctuation: Jr. comes last.
                text = SEPARATOR.join(terms_of(form_field("1", "person", text)))
            found.setdefault(spelling_of(text), text)
    return sorted(text for text in found.values() if sum(map(str.isalpha, text)) > 1)


def _asiento(path: Path, *arguments: str) -> str:
    command = [str(Path(sys.executable).with_name("asiento")), "--catalogue", str(path), *arguments]
    started = time.perf_counter()
    output = subprocess.run(command, capture_output=True, text=True).stdout
    print(f"  {' '.join(arguments[:2])}: {time.perf_counter() - started:.1f} s", file=sys.stderr)
    return output


def measure(folder: Path, established: list[str], of: str, seed: int) -> Counter[str]:
    chance = random.Random(seed)
    tag, kind = ("700", "person") if of == "names" else ("650", "topic")
    meant: dict[str, list[str]] = {}
    fields = []
    for text in established:
        field = form_field("1", kind, slipped(text, chance))
        fields.append(Field(tag, field.content).with_indicators("1 " if of == "names" else " 4"))
        heading = heading_of(fields[-1])
        meant.setdefault(heading.text if heading else "", []).append(text)
    path, listed = folder / f"{seed}.asiento", folder / "list.csv"
    listed.write_text("\n".join(["descriptor", *established]), encoding="utf-8")
    _asiento(path, "authority", "import", str(listed), "--kind", kind)
    title = Field.from_line("245 00 $a A record")
    with Catalogue.open(path) as catalogue:
        for batch in chunks(chunks(fields, 4), 1000):
            records.add(
                catalogue, [records.entry_of(Record(fields=(title, *some))) for some in batch], "imported"
            )
    report = json.loads(_asiento(path, "authority", "correct", "--json"))
    corrected, doubtful = {pair["from"]: pair["to"] for pair in report["corrected"]}, set(report["doubtful"])
    tally: Counter[str] = Counter()
    for typed, originals in meant.items():
        for original in originals:
            if typed in corrected:
                outcome = "mended" if same_text(corrected[typed], original) else "wrongly"
            else:
                outcome = "doubtful" if typed in doubtful else "taken as valid"
            tally[outcome] += 1
            if outcome == "wrongly":
                print(f"  {original!r} typed as {typed!r} became {corrected[typed]!r}")
    return tally


def _growth(folder: Path, terms: list[str], size: int) -> None:
    chance = random.Random(1)
    made: set[str] = set()
    while len(made) < size:
        # A few main headings take most of the subdivisions, so many keys begin alike.
        main = terms[int(len(terms) * chance.random() ** 4)]
        made.add(" -- ".join([main, *chance.sample(terms[::20], chance.randint(1, 2))]))
    established = sorted(made)
    index = SlipIndex(map(compact, established))
    typed = [slipped(text, chance) for text in chance.sample(established, 2000)]
    compared = [len(index.candidates(compact(text))) for text in typed]
    print(
        f"{size:,} headings: each is compared with {statistics.mean(compared):.1f}, at most {max(compared)}"
    )
    print(dict(measure(folder, established, "subdivided", 0)))
    with Catalogue.open(folder / "0.asiento") as catalogue:
        for name, ask in (("resolve", resolve), ("complete", complete)):
            times = []
            for text in typed[:500]:
                started = time.process_time()
                ask(catalogue, text if ask is resolve else text[: chance.randint(2, 12)], "650")
                times.append(1000 * (time.process_time() - started))
            print(f"{name}: median {statistics.median(times):.1f} ms, slowest {max(times):.1f} ms of CPU")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("records", type=Path)
    parser.add_argument("--of", choices=("topics", "subdivided", "names"), default="topics")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--size", type=int)
    given = parser.parse_args()
    established = headings(given.records, given.of)
    with tempfile.TemporaryDirectory() as scratch:
        if given.size:
            _growth(Path(scratch), established, given.size)
            return
        tally = sum(
            (measure(Path(scratch), established, given.of, seed) for seed in range(given.seeds)),
            Counter[str](),
        )
    print(f"{len(established):,} {given.of}, {tally.total():,} slips")
    for outcome in ("mended", "wrongly", "doubtful", "taken as valid"):
        print(f"{outcome}: {tally[outcome]:,} ({tally[outcome] / tally.total():.2%})")


if __name__ == "__main__":
    main()
