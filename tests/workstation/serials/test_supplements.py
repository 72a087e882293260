from datetime import date

import pytest

from tests.support import put
from workstation.api import Catalogue, export_file, import_file
from workstation.serials import articles, check_in, claims, journals, subscribing
from workstation.serials.check_in import INDEX, SUPPLEMENT
from workstation.serials.schedule import Schedule, first_issue
from workstation.store import records

DAY = date(2025, 7, 20)


@pytest.fixture
def number(catalogue, take):
    """Its supplement's numbers and dates are those of the first issue."""
    number = take()
    subscribing.go_on(catalogue, number, first_issue(Schedule("q", "1", "1", "2025-01")), SUPPLEMENT)
    subscribing.go_on(catalogue, number, first_issue(Schedule("a", "1", "", "2025-12")), INDEX)
    return number


def states(catalogue, number, day=DAY):
    return {one.issue.label: one.state for one in journals.journal(catalogue, number, day).issues}


def test_a_supplement_is_missed_and_claimed_apart_from_the_issues(catalogue, number):
    early = date(2025, 1, 1)
    check_in.receive_typed(catalogue, number, "1:2", "", early, SUPPLEMENT)
    now = states(catalogue, number, early)
    assert (now["Suppl. v.1:no.1 (Jan. 2025)"], now["v.1:no.1 (Jan. 2025)"]) == ("missing", "expected")
    for _month in range(7):
        check_in.receive_expected(catalogue, number, early)
    assert claims.claim_due(catalogue, date(2025, 7, 30)) == 2
    claimed = [label for label, state in states(catalogue, number).items() if state == "claimed"]
    assert claimed == ["Suppl. v.1:no.1 (Jan. 2025)", "Suppl. v.1:no.3 (July 2025)"]
    came = check_in.receive_expected(catalogue, number, DAY, SUPPLEMENT)
    article = articles.article_in(catalogue, journals.journal(catalogue, number, DAY), came)
    assert "Suppl. v.1:no.3" in article.value("773", "g")
    check_in.take_back(catalogue, [came])
    assert states(catalogue, number)[came.label] == "claimed"


def test_a_mistaken_pattern_is_dropped(catalogue, number):
    check_in.take_back(catalogue, [check_in.find(catalogue, number, "1", kind=INDEX)])
    assert not any(label.startswith("Index") for label in states(catalogue, number))


def test_they_are_exported_and_imported(catalogue, number, tmp_path):
    for kind in (check_in.REGULAR, SUPPLEMENT, SUPPLEMENT, INDEX, INDEX):
        check_in.receive_expected(catalogue, number, DAY, kind)
    check_in.receive_outside(catalogue, number, INDEX, "Acumulado", DAY)
    held = journals.held(catalogue, subscribing.get(catalogue, number))
    assert held.endswith("Supplements: v.1:no.1-2 (2025) + Indexes: v.1 (2025)-v.2 (2026); Acumulado")
    export_file(catalogue, tmp_path / "out.mrc", "marc")
    with Catalogue.open(tmp_path / "other") as other:
        import_file(other, tmp_path / "out.mrc")
        tags = [field.tag for field in records.get(other, 1).record.fields if field.tag > "852"]
        assert tags == ["853", "854", "855", "863", "864", "865", "865", "866", "868"]
        taken = subscribing.subscribe(other, subscribing.proposal(other, 1), None)
        assert journals.held(other, taken) == held
        assert states(other, taken.number) == states(catalogue, number)


def test_another_library_s_supplement_goes_on(catalogue, asiento):
    put(
        catalogue,
        """245 00 $a Anales.
853 20 $8 1 $a v. $i (year) $w a
854 20 $8 2 $a anejo $i (year) $w a
863 40 $8 1.1 $a 1-3 $i 1990-1992
864 40 $8 2.1 $a 1-2 $i 1991-1992
866 40 $8 1 $a Del 1 al 3""",
    )
    asiento("serial", "subscribe", "1")
    assert (
        asiento("serial", "receive", "1", "--of", "supplement", "--json").json["label"]
        == "Suppl. anejo 3 (1993)"
    )
