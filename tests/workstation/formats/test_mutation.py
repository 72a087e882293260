"""Seeded damage to sample files: never a traceback, and never a record that is gone without a word."""

import os
import random

import pytest

from tests.workstation.formats.samples import BOOKS, CASES, read, written
from workstation.errors import AsientoError
from workstation.formats.reading import Read
from workstation.record.marc import Record
from workstation.store.records import entry_of

ROUNDS = int(os.environ.get("ASIENTO_MUTATIONS", "40"))
JUNK = [bytes([byte]) for byte in b'\0\n\r\x1b\x1d\x1e\x1f"#$%&,;<=>@\\^{}[]09 \xc3\xff']
SAMPLES = [path.name for path in sorted(CASES.iterdir()) if path.name[0] != "." and path.suffix != ".json"]
WRITTEN = ["marcxml", "marcjson", "tinydb", "csv", "bibtex", "tagged"]


def mutated(data, chance):
    place, size = chance.randrange(len(data)), chance.choice([1, 1, 2, 4, 9])
    junk = b"".join(chance.choices(JUNK, k=size))
    return chance.choice(
        [
            data[:place] + junk + data[place:],
            data[:place] + junk + data[place + size :],
            data[:place] + data[place + size :],
            data[:place] + bytes([data[place] ^ 1 << chance.randrange(8)]) + data[place + 1 :],
        ]
    )


@pytest.mark.parametrize("name", SAMPLES + WRITTEN)
def test_a_small_injury_loses_no_record_in_silence(tmp_path, name):
    data = (CASES / name).read_bytes() if name in SAMPLES else written(tmp_path, BOOKS, name)[0]
    chance = random.Random(name)
    refused = 0
    for _round in range(ROUNDS):
        injured = mutated(data, chance)
        try:
            outcome = read(tmp_path, injured)
        except AsientoError:
            refused += 1
            continue
        doubted = any(
            r.severity == "warning" for i in outcome.items if isinstance(i, Read) for r in i.repairs
        )
        assert len(outcome.records) >= 3 or outcome.unreadable or doubted, injured
        # An injury can touch two neighbours but never all three, unless it puts UTF-16 out of step.
        assert outcome.records or name == "excel-unicode-text.txt", injured
        for record in outcome.records:
            assert Record.unpack(entry_of(record).marc) == record
    assert refused < ROUNDS / 2 or name.endswith(".xlsx")


@pytest.mark.parametrize("name", SAMPLES + WRITTEN)
def test_a_file_cut_anywhere_or_much_injured_is_read_or_refused(tmp_path, name):
    data = (CASES / name).read_bytes() if name in SAMPLES else written(tmp_path, BOOKS, name)[0]
    chance = random.Random(name)
    for turn in range(ROUNDS // 2):
        injured = data[: chance.randrange(1, len(data))]
        for _injury in range(turn % 2 * 12):
            injured = mutated(injured, chance) or data
        try:
            outcome = read(tmp_path, injured)
        except AsientoError as error:
            assert "given" in str(error)
            continue
        assert all(str(item.reason) and str(item.position) for item in outcome.unreadable)
        for format in ("marc", "marcxml", "ris"):
            report = written(tmp_path, outcome.records, format)[1]
            assert report.records + report.left_out == len(outcome.records)
