import re
import subprocess

from tests.lending_support import TITLES, work
from tests.support import judge, put
from workstation.store import records


def test_the_worked_example(catalogue, asiento):
    put(catalogue, work(TITLES[0], ("101", "CEN")), work(TITLES[1], ("102", "CEN")))
    for line in (
        "calendar close saturday sunday 2026-03-16",
        "policy set student any --days 14 --renewals 1 --suspension 2",
        "policy set teacher any --days 14 --fine 0.50",
        "reader add S1 Inés --category student",
        "reader add T1 Tomás --category teacher",
        "reader add R2 Luis",
        "reader add R3 Eva",
    ):
        assert asiento(*line.split()).status == 0, line

    def on(day, line, status=0):
        result = asiento(*line.split(), "--date", f"2026-{day}", "--json")
        assert result.status == status, result
        return result.json

    def returned(day, copy):
        (back,) = on(day, f"loan in {copy}")["returns"]
        return [back[key] for key in ("copy", "days_late", "fine", "suspended_until", "reserved_for")]

    assert on("03-02", "loan out S1 101")["loans"][0]["due"] == "2026-03-17"
    assert on("03-02", "loan out T1 102")["loans"][0]["due"] == "2026-03-17"
    assert on("03-10", "loan renew 101")["loans"][0]["due"] == "2026-03-31"
    assert "no renewals left" in on("03-10", "loan renew 101", 1)["refused"][0]["reason"]
    assert on("03-20", "loan overdue")["loans"] == [
        {"copy": "102", "number": 2, "card": "T1", "due": "2026-03-17", "days_late": 3}
    ]
    assert returned("03-23", 102) == ["102", 4, "2.00", None, None]
    assert on("03-23", "reader show T1")["owes"] == "2.00"
    assert returned("04-06", 101) == ["101", 4, "0.00", "2026-04-14", None]
    assert on("04-14", "loan out S1 101", 1)["refused"] == [
        {"copy": "101", "reason": "Suspended until 2026-04-14."}
    ]
    on("04-15", "loan out S1 101")
    assert on("04-16", "reserve R2 1")["position"] == 1
    assert "reserved" in on("04-16", "loan renew 101", 1)["refused"][0]["reason"]
    assert returned("04-20", 101) == ["101", 0, "0.00", None, "R2"]
    assert on("04-20", "reader show R2")["reservations"] == [
        {"number": 1, "position": 1, "ready": True, "until": "2026-04-27"}
    ]
    assert "reserved" in on("04-20", "loan out R3 101", 1)["refused"][0]["reason"]
    on("04-21", "loan out R2 101")
    assert [len(records.history(catalogue, number)) for number in (1, 2)] == [1, 1]


def test_it_lends_with_no_set_up_and_one_refusal_costs_only_itself(catalogue, asiento):
    put(catalogue, work("Aura", ("7", "CEN")))
    asiento("reader", "add", "A", "Ana")
    result = asiento("loan", "out", "A", "8", "7", "--date", "2026-03-01", "--json")
    assert (result.status, result.json["loans"][0]["due"], result.json["refused"][0]["copy"]) == (
        1,
        "2026-03-15",
        "8",
    )
    assert "No reader has the card 'B'" in asiento("loan", "out", "B", "7").err
    assert "is not a date" in asiento("loan", "in", "7", "--date", "1/3/26").err


def test_a_reader_may_come_before_the_policy_and_the_calendar_after_the_loan(catalogue, asiento):
    put(catalogue, work("Aura", ("7", "CEN"), ("8", "CEN")))
    asiento("policy", "settings", "--card-months", "12")
    added = asiento("reader", "add", "A", "Ana", "--category", "Student", "--date", "2026-03-02", "--json")
    assert (added.status, added.json["expires"]) == (0, "2027-03-01")
    assert "'Student' has no policy yet" in added.err
    assert asiento("loan", "out", "A", "7", "--date", "2026-03-02").status == 0
    asiento("policy", "set", "student", "any", "--days", "7")
    assert "no policy" not in asiento("reader", "add", "B", "Bea", "--category", "student").err
    asiento("loan", "out", "A", "8", "--date", "2026-03-02")
    assert asiento("calendar", "close", "2026-03-16", "--json").json["moved"] == 1
    loans = asiento("reader", "show", "A", "--json").json["loans"]
    assert {one["copy"]: one["due"] for one in loans} == {"7": "2026-03-17", "8": "2026-03-09"}


def test_a_shelved_copy_shows_as_reserved_when_a_newcomer_would_be_refused_it(library, asiento):
    def states():
        return [copy.get("away") for copy in asiento("show", 3, "--json").json["copies"]]

    asiento("reserve", "R2", "3")
    assert states() == [None, None]
    asiento("reserve", "R3", "3")
    assert states() == ["wanted", "wanted"]
    assert "103, CEN, RESERVED" in asiento("show", 3).out
    assert asiento("loan", "out", "S1", "103").status == 1
    asiento("policy", "set", "any", "thesis", "--days", "0")
    asiento("copy", "edit", "104", "--material", "thesis")
    assert states() == ["wanted", None]


def test_a_lent_copy_may_be_renumbered_but_not_left_without_a_number(library, asiento):
    asiento("loan", "out", "S1", "101")
    assert "101 is on loan" in asiento("copy", "edit", "101", "--inventory", "", "--barcode", "").err
    assert asiento("copy", "edit", "101", "--inventory", "901").status == 0
    assert asiento("loan", "in", "901").status == 0


def test_consultation_says_where_a_copy_is_and_never_who_has_it(library, asiento):
    asiento("loan", "out", "S1", "101", "102", "103", "--date", "2026-03-02")
    asiento("reserve", "R2", "2", "--date", "2026-03-02")
    asiento("loan", "in", "102", "--date", "2026-03-03")
    asiento("loan", "in", "103", "--date", "2026-03-03", "--branch", "SUR")
    shown = "".join(asiento("show", number).out for number in (1, 2, 3)), asiento("search").out
    for text in (" ".join(one.split()) for one in shown):
        for state in (
            "101, CEN, DUE 2026-03-17",
            "102, CEN, RESERVED",
            "103, CEN, IN TRANSIT",
            "104, SUR, on the shelf",
        ):
            assert state in text
        assert not any(private in text for private in ("Quiroga", "S1", "Segundo", "R2"))
    for status, numbers in (("available", [3]), ("prestado", [1]), ("reserved", [2]), ("in transit", [3])):
        assert [
            one["number"] for one in asiento("search", f"status = {status}", "--json").json["records"]
        ] == numbers
    assert "Due 2026-03-17" in asiento("copy", "list", "1").out


def test_statistics(library, asiento):
    put(library, work("Álgebra", ("105", "SUR"), mark="QA 155 B3"))
    for card, copy, day in (("S1", 101, "03-02"), ("T1", 101, "04-01"), ("T1", 105, "04-02")):
        asiento("loan", "out", card, copy, "--date", f"2026-{day}")
        asiento("loan", "in", copy, "--date", f"2026-{day}")
    counted = asiento("loan", "statistics", "--json").json
    assert {
        by: {row["value"]: row["loans"] for row in counted[by]}
        for by in ("month", "category", "branch", "class")
    } == {
        "month": {"2026-03": 1, "2026-04": 2},
        "category": {"student": 1, "teacher": 2},
        "branch": {"CEN": 2, "SUR": 1},
        "class": {"860": 2, "QA": 1},
    }
    assert [
        (one["number"], one["loans"]) for one in asiento("loan", "most-lent", "--json").json["records"]
    ] == [(1, 2), (4, 1)]
    assert asiento("loan", "never-lent", "--json").json == {"numbers": [2, 3]}
    assert asiento("loan", "never-lent", "--to", "2026-03", "--json").json == {"numbers": [2, 3, 4]}
    assert "2026-04" not in asiento("loan", "statistics", "--to", "2026-03").out
    assert "Rayuela" in asiento("loan", "never-lent").out


def test_a_scanner_reads_the_cards(library, asiento, tmp_path):
    assert asiento("reader", "cards", "-o", tmp_path / "cards.pdf").status == 0
    subprocess.run(
        [judge("pdftoppm"), "-r", "200", "-gray", "-singlefile", "cards.pdf", "page"],
        cwd=tmp_path,
        check=True,
    )
    read = subprocess.run(
        [judge("zbarimg"), "--nodbus", "-q", "--raw", tmp_path / "page.pgm"], capture_output=True, text=True
    )
    assert sorted(read.stdout.split()) == ["R2", "R3", "S1", "T1"]


def test_a_dump_carries_circulation(library, asiento, tmp_path):
    asiento("loan", "out", "T1", "101", "102", "--date", "2026-03-02")
    asiento("loan", "in", "102", "--date", "2026-03-23")
    asiento("reserve", "T1", "3")
    assert asiento("export", "--format", "tinydb", "-o", tmp_path / "all.json").status == 0
    other = ("--catalogue", tmp_path / "other.asiento")
    assert asiento("import", tmp_path / "all.json", *other).status == 0
    for command in (("reader", "show", "T1"), ("policy", "list"), ("calendar", "list"), ("loan", "log")):
        assert asiento(*command, "--json", *other).json == asiento(*command, "--json").json
    assert asiento("verify", *other).status == 0


def test_a_slip_fits_a_receipt_printers_roll(library, asiento, tmp_path):
    assert "such as 58 or 80" in asiento("policy", "settings", "--slip-width", "8").err
    asiento("policy", "settings", "--slip-width", "58")
    asiento("loan", "out", "S1", "101", "102", "--date", "2026-03-02")
    asiento("reserve", "S1", "3", "--date", "2026-03-02")
    text = asiento("loan", "slip", "S1", "--date", "2026-03-02").out
    assert max(map(len, text.splitlines())) <= 32
    assert "101 · Pedro Páramo\nDue back: March 17, 2026" in text
    assert "Ficciones\nReserved" in text
    asiento("loan", "slip", "S1", "-o", tmp_path / "slip.pdf")
    told = subprocess.run([judge("pdfinfo"), tmp_path / "slip.pdf"], capture_output=True, text=True).stdout
    width, length = map(float, re.search(r"Page size: +(\S+) x (\S+)", told).groups())
    assert round(width * 25.4 / 72) == 58
    assert width < length < 3 * width


def test_one_copy_is_shown_with_its_own_loan_and_not_its_neighbour_s(asiento, library):
    asiento("loan", "out", "S1", "103", "--date", "2026-03-02")
    assert "Due 2026-03-17" in asiento("copy", "show", "103").out
    assert "On the shelf" in asiento("copy", "show", "104").out
    assert asiento("copy", "show", "103", "--json").json["away"] == {"why": "home", "due": "2026-03-17"}
    assert asiento("copy", "show", "104", "--json").json["away"] is None
