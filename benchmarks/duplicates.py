"""How well the duplicate check does, measured through the real commands.

python -m benchmarks.duplicates [--data FOLDER] [--only labelled|held|planted] [--show-held]
"""

import argparse
import csv
import json
import lzma
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any
from zlib import crc32

from workstation.intake.duplicates import find_matches
from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.store import records
from workstation.store.catalogue import Catalogue

Pair = tuple[str, str]

_PLANTED = 500


def asiento(catalogue: Path, *arguments: str | Path) -> Any:
    command = [sys.executable, "-c", "from screens.main import main; main()", "--catalogue", catalogue]
    done = subprocess.run([*command, "--lang", "en", *arguments, "--json"], capture_output=True, text=True)
    if done.returncode > 1:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def verdicts(citations: Path, scratch: Path) -> dict[Pair, str]:
    """The verdict on each pair that `asiento duplicates` lists, under both orders of its ids."""
    catalogue = scratch / f"{citations.stem}.asiento"
    asiento(catalogue, "import", "--duplicates", "keep", citations)
    found = {}
    for pair in asiento(catalogue, "duplicates")["pairs"]:
        a, b = pair["a"]["control_number"], pair["b"]["control_number"]
        found[a, b] = found[b, a] = pair["verdict"]
    return found


def report(name: str, found: dict[Pair, str], true: set[Pair]) -> None:
    """The weights were set on the pairs whose first id has an even CRC-32; the odd ones are held out."""
    for half, remainders in (("tuning half", {0}), ("held-out half", {1}), ("whole", {0, 1})):
        got, wanted = (
            {p for p in pairs if crc32(p[0].encode()) % 2 in remainders} for pairs in (found, true)
        )
        right = len(got & wanted)
        firm = {pair for pair in got if found[pair] == "duplicate"}
        print(
            f"{name:13}{half:14} precision {right / len(got):.3f}  recall {right / len(wanted):.3f}"
            f"  F1 {2 * right / (len(got) + len(wanted)):.3f}"
            f"  verdict duplicate: {len(firm & wanted)} right of {len(firm)}"
        )


def labelled(folder: Path, scratch: Path) -> None:
    true = {(row["a"], row["b"]) for row in table(folder / "dblp-acm-matches.csv")}
    sources = tuple(record_id.partition("-")[0] for record_id in min(true))
    found = verdicts(folder / "dblp-acm-records.csv", scratch)
    across = {p: v for p, v in found.items() if tuple(i.partition("-")[0] for i in p) == sources}
    report("DBLP-ACM", across, true)

    labels = {(row["a"], row["b"]): row["same"] == "1" for row in table(folder / "dblp-scholar-pairs.csv")}
    found = verdicts(folder / "dblp-scholar-records.csv", scratch)
    listed = {pair: verdict for pair, verdict in found.items() if pair in labels}
    report("DBLP-Scholar", listed, {pair for pair, same in labels.items() if same})


def held(catalogue: Path, tally: dict[str, int], show: bool) -> None:
    waiting = asiento(catalogue, "queue")["held"]
    reasons = Counter(one["reason"] for one in waiting)
    print(f"Held {tally['held']} of {tally['read']} ({tally['held'] / tally['read']:.2%}): {dict(reasons)}")
    left = Counter(pair["verdict"] for pair in asiento(catalogue, "duplicates")["pairs"])
    print(f"Pairs listed among those accepted: {dict(left)}")
    for one in waiting if show else ():
        print(f"  {one['position']}: {one['record']['title'][:70]}. {one['message']}")


def _retitled(record: Record, change: Callable[[list[tuple[str, str]]], list[tuple[str, str]]]) -> Record:
    title = record.first("245")
    assert title
    return record.without("245").adding(title.with_subfields(change(title.subfields)))


def _mistyped(record: Record, chance: random.Random) -> Record:
    words = record.value("245", "a").split()
    if long := [place for place, word in enumerate(words) if len(word) > 4 and word.isalpha()]:
        place = chance.choice(long)
        word, at = words[place], chance.randrange(1, len(words[place]) - 1)
        slips = (
            word[at + 1 :],
            word[at] + word[at:],
            word[at + 1] + word[at] + word[at + 2 :],
            "x" + word[at + 1 :],
        )
        words[place] = word[:at] + chance.choice(slips)
    return _retitled(
        record, lambda subfields: [(c, " ".join(words) if c == "a" else v) for c, v in subfields]
    )


def _dated(record: Record, year: str) -> Record:
    fixed = record.value("008")
    return record.without("008", "260", "264").adding(Field("008", fixed[:7] + year + fixed[11:]))


def _with_initials(record: Record, _chance: random.Random) -> Record:
    def shortened(field: Field) -> Field:
        surname, _, forenames = field.get("a").partition(",")
        return field.with_subfields([("a", " ".join([*(f"{n[0]}." for n in forenames.split()), surname]))])

    return record.with_fields(shortened(f) if f.tag in ("100", "700") else f for f in record.fields)


def _online(record: Record) -> bool:
    return record.value("008")[23:24] in ("o", "s") or "online" in record.value("300", "a")


def _other_carrier(record: Record, _chance: random.Random) -> Record:
    fixed = record.value("008")
    form, extent = (" ", "1 volume") if _online(record) else ("o", "1 online resource")
    kept = record.without("007", "008", "300", "338", "533")
    return kept.adding(Field("008", fixed[:23] + form + fixed[24:]), Field.data("300", "", [("a", extent)]))


_VARIANTS: dict[str, Callable[[Record, random.Random], Record]] = {
    "same: a typo in the title": _mistyped,
    "same: no subtitle": lambda r, _: _retitled(r, lambda subfields: [s for s in subfields if s[0] != "b"]),
    "same: no year or imprint": lambda r, _: _dated(r, "uuuu"),
    "same: initials, direct order": _with_initials,
    "other: year": lambda r, _: _dated(r, str((summary.year(r) or 0) + 1)),
    "other: edition": lambda r, _: r.without("250").adding(Field.from_line("250 ## $a 37th edition.")),
    "other: volume": lambda r, _: _retitled(r, lambda subfields: [*subfields, ("n", "Volume 37.")]),
    "other: carrier": _other_carrier,
}


def planted(path: Path) -> None:
    """Alter real records, strip their standard numbers, and see what is said of each against its original."""
    chance = random.Random(1)
    with Catalogue.open(path, read_only=True) as catalogue:
        drawn = records.several(catalogue, chance.sample(list(records.numbers(catalogue)), 2 * _PLANTED))
        books = [s for s in drawn if s.record.leader[6:8] == "am" and summary.year(s.record)][:_PLANTED]
        for name, alter in _VARIANTS.items():
            said: Counter[str] = Counter()
            for stored in books:
                original = stored.record.without("001", "010", "020", "022", "024", "035")
                if (variant := alter(original, chance)).all(*_COMPARED) != original.all(*_COMPARED):
                    matches = {match.number: match.verdict for match in find_matches(catalogue, variant)}
                    said[matches.get(stored.number, "nothing")] += 1
            print(f"{name:30}", *(f"{v} {said[v]:3} " for v in ("duplicate", "possible", "nothing")))


_COMPARED = ("008", "100", "245", "250", "700")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=Path(__file__).parents[2] / "shared" / "data")
    parser.add_argument("--only", choices=("labelled", "held", "planted"))
    parser.add_argument("--show-held", action="store_true")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if given.only in (None, "labelled"):
            labelled(given.data / "duplicates", scratch)
        if given.only != "labelled":
            marc, catalogue = scratch / "records.mrc", scratch / "records.asiento"
            marc.write_bytes(lzma.decompress((given.data / "records" / "gpo-20000.mrc.xz").read_bytes()))
            tally = asiento(catalogue, "import", marc)
            if given.only != "planted":
                held(catalogue, tally, given.show_held)
            if given.only != "held":
                planted(catalogue)


if __name__ == "__main__":
    main()
