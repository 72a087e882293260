"""The checks against marclint, against planted faults, and against the clock.

python -m benchmarks.checks FILE.mrc[.xz] [marclint] [planted] [speed]

With SHOW_MISSED=1, each complaint of marclint's that is not found too is printed with its field.
"""

import json
import lzma
import os
import random
import re
import string
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from workstation.checks.record import check_record
from workstation.formats.files import read_file
from workstation.formats.reading import Read
from workstation.record.marc import SUBFIELD_MARK, Field, Record

SCHEMA = Path("/usr/share/perl5/auto/share/dist/MARC-Schema/marc-schema.json")

# marclint prints only a title for each record, so its library is asked directly.
LINT = r"""
use MARC::File::USMARC; use MARC::Lint; binmode STDOUT, ":utf8";
my ($file, $lint, $n) = (MARC::File::USMARC->in($ARGV[0]), MARC::Lint->new, 0);
while (my $record = $file->next) {
    $lint->check_record($record);
    for ($lint->warnings) { s/\s+/ /g; print "$n\t$_\n" }
    $n++;
}
"""

# Each kind of complaint, with the codes that report the same fault, and why we may not agree.
NEWER = "MARC 21 has allowed it since marclint's rules were written"
UNPUNCTUATED = "leader/18 does not claim ISBD punctuation, or the field is an 880"
KINDS = [
    (r"Indicator \d", "indicator value", "indicator-", NEWER),
    (r"_. is not allowed", "subfield code", "subfield-", f"{NEWER}, or it is the local $9"),
    (r"_. is not repeatable", "repeated subfield", "subfield-repeated subfield-empty", NEWER),
    (r"Field is not repeatable", "repeated field", "tag-repeated", NEWER),
    (r"Only one 1XX", "two main entries", "tag-", ""),
    (r"No 245", "no title", "title-missing", ""),
    (r"control character|Subfields are not allowed", "control character", "character- subfield-", ""),
    (r"^020", "ISBN", "isbn- punctuation", "$z may hold a right number that is not this book's"),
    (r"^04[13]: Subfield", "language or area code", "code-", NEWER),
    (r"No subfield 6", "880 without $6", "linkage-", ""),
    (r"First word|Non-filing", "non-filing count", "nonfiling-", "the count is right, or it is in an 880"),
    (
        r"Must have a subfield _a|First subfield|too few",
        "245 without $a first",
        "subfield- title-",
        "$k may stand first",
    ),
    (r"initials", "spaced initials in 245 $c", "punctuation", f"{UNPUNCTUATED}, or they are not capitals"),
    (r"Must end with", "245 without a final point", "punctuation", "asked only of AACR 2 (leader/18 a)"),
    (r"allows \? or !", "245 ends in ? or !", "punctuation", "MARC 21 allows it, as marclint says"),
    (r"preceded by|square brackets", "ISBD marks in 245", "punctuation subfield-", UNPUNCTUATED),
    (r"", "any other", "-", ""),
]


def records_of(path: Path) -> list[Record]:
    return [item.record if isinstance(item, Read) else Record() for item in read_file(path)]


def against_marclint(path: Path, records: list[Record]) -> list[tuple[str, int, int, str]]:
    """Each kind: its complaints, those we report in the same record and tag, and the reason for the rest."""
    lint = subprocess.run(
        ["perl", "-e", LINT, path], capture_output=True, text=True, errors="replace", check=True
    )
    made, found = Counter[str](), Counter[str]()
    for line in lint.stdout.split("\n")[:-1]:
        ordinal, complaint = line.split("\t", 1)
        name, codes = next(
            (name, codes) for pattern, name, codes, _why in KINDS if re.search(pattern, complaint)
        )
        tags = ("100", "110", "111", "130") if complaint.startswith("1XX") else (complaint[:3], "880")
        ours = check_record(records[int(ordinal)])
        agreed = any(f.tag in tags and f.code.startswith(tuple(codes.split())) for f in ours)
        made[name] += 1
        found[name] += agreed
        if not agreed and os.environ.get("SHOW_MISSED"):
            record = records[int(ordinal)]
            print(f"{complaint} | {record.leader[18]} {record.value('008')[35:38]} | {record.first(tags[0])}")
    return [(name, made[name], found[name], why) for _pattern, name, _codes, why in KINDS if made[name]]


def plantings(
    record: Record, schema: dict, chance: random.Random
) -> Iterator[tuple[str, int | None, int, str]]:
    """A fault of each kind that the record has room for: its kind, field, offset and the wrong character.

    What is wrong is told by MARC::Schema and not by our own definitions. Values that it lists as obsolete
    are planted too.
    """

    def outside(allowed: dict | None, among: str) -> str:
        spelt = "".join(
            string.digits[int(c[0]) : int(c[2]) + 1] if "-" in c[1:2] else c for c in allowed or " "
        )
        return chance.choice([character for character in among if character not in spelt])

    data = [
        at for at, (tag, _) in enumerate(record.fields) if "subfields" in schema.get(tag, {}) and tag < "880"
    ]
    if data:
        place, which = chance.choice(data), chance.randrange(2)
        tag, content = record.fields[place]
        allowed = (schema[tag][f"indicator{which + 1}"] or {}).get("codes")
        yield "indicator", place, which, outside(allowed, " " + string.digits + "axl#")
        marks = [at + 1 for at, character in enumerate(content[:-1]) if character == SUBFIELD_MARK]
        wrong = outside(schema[tag]["subfields"], string.ascii_lowercase + "012345678AB$")
        yield "subfield code", place, chance.choice(marks), wrong

    def coded(
        kind: str, place: int | None, text: str, positions: dict
    ) -> Iterator[tuple[str, int | None, int, str]]:
        listed = [p for p in positions.values() if "codes" in p and p["end"] <= len(text)]
        listed = [p for p in listed if p["end"] == p["start"] + 1 or p["repeatableContent"]]
        if listed:
            position = chance.choice(listed)
            wrong = outside(position["codes"], " " + string.ascii_lowercase + string.digits + "!")
            yield kind, place, chance.randrange(position["start"], position["end"]), wrong

    yield from coded("leader", None, record.leader, schema["LDR"]["positions"])
    for place, (tag, content) in enumerate(record.fields):
        if tag == "008":
            types = schema[tag]["types"]
            yield from coded(
                "008",
                place,
                content,
                types["All Materials"]["positions"] | types[_material(record)]["positions"],
            )
            yield "country or language", place, chance.choice([15, 16, 35, 36, 37]), chance.choice("0Q")
        elif tag == "007" and (
            category := schema[tag]["types"]["Common"]["positions"]["00"]["codes"].get(content[:1])
        ):
            yield from coded("007", place, content, schema[tag]["types"][category["label"]]["positions"])
        elif tag in ("041", "043") and content[1:4] == f" {SUBFIELD_MARK}a":
            yield "041 or 043", place, 4 + chance.randrange(3), chance.choice("0Q")


def _material(record: Record) -> str:
    if record.leader[6:8] in ("ab", "ai", "as"):
        return "Continuing Resources"
    kinds = {"at": "Books", "m": "Computer Files", "ef": "Maps", "cdij": "Music", "p": "Mixed Materials"}
    return next((name for types, name in kinds.items() if record.leader[6] in types), "Visual Materials")


def planted(records: list[Record], seed: int = 1) -> tuple[Counter[str], Counter[str], Counter[str]]:
    """How many were planted and found, by kind, and those that passed. Found is at the very character."""
    schema, chance = json.loads(SCHEMA.read_text())["fields"], random.Random(seed)
    made, found, passed = Counter[str](), Counter[str](), Counter[str]()
    for record in (record for record in records if record.fields):
        for kind, place, at, wrong in plantings(record, schema, chance):
            tag, content = ("LDR", record.leader) if place is None else record.fields[place]
            changed = content[:at] + wrong + content[at + 1 :]
            faulty = (
                record.with_leader(changed) if place is None else record.replacing(place, Field(tag, changed))
            )
            # A code of several characters is reported at its first.
            near = range(at - 2, at + 1) if kind in ("country or language", "041 or 043") else [at]
            made[kind] += 1
            if any(
                (f.tag, f.place) == (tag, place) and f.offset in near and f.severity != "note"
                for f in check_record(faulty)
            ):
                found[kind] += 1
            else:
                passed[f"{tag} ${wrong}" if kind == "subfield code" else f"{tag}/{at}={wrong!r}"] += 1
    return made, found, passed


def timed(command: list[str]) -> tuple[float, float]:
    """The better of two runs: seconds on the clock, and of processor time in all its processes."""
    runs = []
    for _run in range(2):
        start, before = time.perf_counter(), sum(os.times()[2:4])
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
        runs.append((time.perf_counter() - start, sum(os.times()[2:4]) - before))
    return min(runs)


def main(given: Path, parts: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "records.mrc")
        path.write_bytes(lzma.decompress(given.read_bytes()) if given.suffix == ".xz" else given.read_bytes())
        if "speed" in parts:
            ours = timed([str(Path(sys.executable).with_name("asiento")), "check", str(path), "--json"])
            theirs = timed(["marclint", str(path)])
            for name, (wall, processor) in (("asiento check", ours), ("marclint", theirs)):
                print(f"{name:14} {wall:6.1f} s, {processor:6.1f} s of processor time")
            print(f"ratio          {ours[0] / theirs[0]:6.2f},   {ours[1] / theirs[1]:6.2f}")
        records = records_of(path) if parts != ["speed"] else []
        if "marclint" in parts:
            print(f"{'kind':28} marclint  found too")
            for name, made, found, why in against_marclint(path, records):
                print(f"{name:28} {made:8} {found:10}  {why if found < made else ''}")
        if "planted" in parts:
            made, found, passed = planted(records)
            print(f"{'planted in':28}  planted      found")
            for kind in made:
                print(f"{kind:28} {made[kind]:8} {found[kind]:10}")
            print("Passed; each should be a value that MARC 21 has defined since MARC::Schema was made:")
            print(", ".join(f"{what} ({count})" for what, count in sorted(passed.items())))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2:] or ["marclint", "planted", "speed"])
