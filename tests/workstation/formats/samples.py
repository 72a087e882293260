"""The three books of cases/, and ways to put a file before the readers."""

import json
from pathlib import Path

from workstation.formats.files import read_file, write_records
from workstation.formats.reading import Read, Unreadable
from workstation.record import summary

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
CLEAN = (CASES / "clean.mrc").read_bytes()
BOOKS = [item.record for item in read_file(CASES / "clean.mrc")]


class Outcome:
    def __init__(self, reading):
        self.items = list(reading)
        self.records = [item.record for item in self.items if isinstance(item, Read)]
        self.unreadable = [item for item in self.items if isinstance(item, Unreadable)]
        self.repairs = {r.code for item in self.items if isinstance(item, Read) for r in item.repairs}
        self.assumed = " ".join(map(str, reading.assumptions))
        self.titles = [summary.title(record) for record in self.records]
        self.lines = [str(field) for record in self.records for field in record.fields]


def read(folder, content, **options):
    """The file has no ending, so that only its content can tell its format."""
    path = folder / "given"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return Outcome(read_file(path, **options))


def written(folder, records, format, encoding=None):
    path = folder / "written"
    report = write_records(records, path, format, encoding)
    return path.read_bytes(), report


def brief(record):
    return {key: value for key, value in summary.as_json(0, record).items() if key in EXPECTED[0]}
