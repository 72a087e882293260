"""Files in the shape of real exports and public bug reports, and the three books saved in many ways."""

import json

import pytest

from tests.workstation.formats.samples import CASES, EXPECTED

REPORTED = CASES.with_name("reported")
FILES = {
    REPORTED / name: wanted
    for name, wanted in json.loads((REPORTED / "expected.json").read_text(encoding="utf-8")).items()
} | {
    path: {"records": EXPECTED, "unreadable": int(path.name == "last-record-cut-short.mrc")}
    for path in sorted(CASES.iterdir())
    if path.name[0] != "." and path.suffix != ".json"
}


def test_every_reported_file_has_its_result():
    assert {path for path in REPORTED.iterdir() if path.name[0] != "."} - set(FILES) == {
        REPORTED / "expected.json"
    }


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_file_imports_to_what_is_expected(asiento, path):
    wanted = FILES[path]
    count, unreadable = len(wanted["records"]), wanted.get("unreadable", 0)
    result = asiento("import", path, "--json")
    counts = [result.json[key] for key in ("read", "accepted", "held", "skipped", "unreadable")]
    assert (result.status, counts) == (unreadable, [count + unreadable, count, 0, 0, unreadable])

    found = sorted(asiento("search", "--json").json["records"], key=lambda record: record["number"])
    for record, expected in zip(found, wanted["records"], strict=True):
        marc = asiento("show", record["number"], "--style", "marc").out
        record["surnames"] = [author.partition(",")[0] for author in record["authors"]]
        record["marc_has"] = [text for text in expected.get("marc_has", ()) if text in marc]
        record["marc_lacks"] = [text for text in expected.get("marc_lacks", ()) if text not in marc]
        assert {key: record[key] for key in expected} == expected, marc
    for query, total in wanted.get("search", {}).items():
        assert asiento("search", query, "--json").json["total"] == total
    for format, text in wanted.get("export_has", {}).items():
        assert text in asiento("export", "--format", format).out
    if titles := wanted.get("title_index_order"):
        index = asiento("index", "title").out
        assert sorted(titles, key=index.index) == titles
