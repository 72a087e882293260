import pytest

from workstation.record.marc import Record
from workstation.store import records, reviews
from workstation.store.catalogue import Catalogue

THESIS = """
008 260101s1953    sp ab         000 0 spa d
041 1# $a spa $h eng
043 ## $a n-mx---
245 00 $a Cuenca de México.
260 ## $a Madrid, $c 1954.
300 ## $a 90 p. : $b il., mapas
"""


@pytest.fixture
def keyed(catalogue, catalogue_path, monkeypatch):
    for operator, day in [
        ("ana", "2026-02-27"),
        ("ana", "2026-03-02"),
        ("ana", "2026-03-02"),
        ("luis", "2026-03-02"),
    ]:
        monkeypatch.setattr(records, "now", lambda day=day: f"{day}T23:30:00-06:00")
        with Catalogue.open(catalogue_path, operator=operator) as own:
            records.add(own, [records.entry_of(Record.from_lines(THESIS), worksheet="thesis")], "keyed")


def test_the_sheet_is_chosen_by_operator_and_date(asiento, keyed):
    def shown(*options):
        out = asiento("review", *options).out
        return [number for number in range(1, 5) if f"record {number} ·" in out.lower()]

    assert shown() == [2, 3, 4]
    assert shown("--by", "ana", "--date", "2026-2..2026-3") == [1, 2, 3]
    assert shown("--date", "2026-02") == [1]
    assert shown("--date", "2025") == []
    assert asiento("review", "--date", "2026-03..2026-02").status == 2


def test_codes_stand_beside_their_text_and_what_is_missing_is_called_out(asiento, keyed):
    text = " ".join(asiento("review", "--by", "luis").out.split())
    in_order = [
        "Title and language", "spa Spanish; eng English", "Cuenca de México", "/35-37 Language: spa Spanish",
        "$c 1954", "/07-10 Date 1: 1953", ">> warning: 008/07-10 has 1953", "sp# Spain",
        "il., mapas", "ab## Illustrations, Maps", "n-mx--- Mexico", "502 >> warning: The degree", "1 ____",
    ]  # fmt: skip
    places = [text.index(piece) for piece in in_order]
    assert places == sorted(places)


def test_the_index_is_errors_per_revised_record(asiento, catalogue, keyed):
    asiento("review", "error", 2, 1, "--tag", "245", "--note", "Cuenka")
    asiento("review", "error", 2, 2, "--tag", "300")
    asiento("review", "error", 3, 3, "--tag", "100", "--no-retrieval")
    assert asiento("review", "--by", "luis", "done").status == 2
    asiento("review", "done", "--by", "luis")
    report = asiento("review", "quality", "--json").json
    keys = ("operator", "records", "revised", "errors", "index", "retrieval_index")
    assert [[row[key] for key in keys] for row in report["operators"]] == [
        ["ana", 3, 2, 3, 1.5, 0.5],
        ["luis", 1, 1, 0, 0, 0],
    ]
    assert (report["total"]["index"], report["total"]["by_type"]) == (1, {"1": 1, "2": 1, "3": 1, "4": 0})
    assert [row[:2] for row in reviews.quality(catalogue, period="month")][:2] == [
        ("ana", "2026-02"),
        ("ana", "2026-03"),
    ]
    assert reviews.total(reviews.quality(catalogue, numbers=[3, 4])).errors_per_record == 0.5
    assert "1 Typography · affects retrieval · Cuenka" in asiento("review").out
    assert (
        asiento("review", "error", 2, 1, "--by", "luis").status
        == asiento("review", "error", 9, 1).status
        == 2
    )
