from dataclasses import replace
from datetime import date, timedelta

import pytest

from workstation.acquisitions import funds, parties
from workstation.commands.sample import make_sample
from workstation.errors import AsientoError
from workstation.holdings.copies import change_copy, copies_of, remove_copy
from workstation.keying.records import make_record
from workstation.record.summary import call_number
from workstation.serials import articles, back_runs, binding, check_in, claims, journals, lending, subscribing
from workstation.serials.schedule import Schedule, first_issue
from workstation.settings.profile import load_profile
from workstation.store import records
from workstation.store.catalogue import Catalogue

LATER = date(2026, 6, 20)


def held(catalogue, number):
    return journals.held(catalogue, subscribing.get(catalogue, number))


def states(catalogue, number, day):
    return [one.state for one in journals.journal(catalogue, number, day).issues]


def receive_on_time(catalogue, number, count, delay=0):
    came = []
    for _issue in range(count):
        expected = journals.journals(catalogue, date.min)[number - 1].expected.issue
        came += check_in.receive(catalogue, [expected], date.fromisoformat(expected.due) + timedelta(delay))
    return came


def test_holdings_are_compressed_with_their_gaps(catalogue, take):
    number = take()
    receive_on_time(catalogue, number, 15)
    check_in.receive_typed(catalogue, number, "v.2 no.5", "", LATER)
    assert held(catalogue, number) == "v.1 (2025)-v.2:no.3 (2026), no.5"
    check_in.set_aside(catalogue, [check_in.find(catalogue, number, "2:4")], check_in.UNPUBLISHED)
    assert held(catalogue, number) == "v.1 (2025)-v.2:no.3 (2026); no.5"
    check_in.receive_typed(catalogue, number, "2:4", "", LATER)
    assert held(catalogue, number) == "v.1 (2025)-v.2:no.5 (2026)"
    assert records.get(catalogue, 1).version == 1


def test_three_letters_and_then_cancellation(catalogue, take):
    number = take(number="3", when="2025-03")
    subscribing.end(catalogue, number, date(2025, 3, 15))
    assert [states(catalogue, number, date(2025, 3, day)) for day in (1, 2, 11, 12)] == [
        ["expected"], ["late"], ["late"], ["missing"],
    ]  # fmt: skip
    days = (date(2025, 3, 1) + timedelta(n) for n in range(200))
    sent = [str(day) for day in days if claims.claim_due(catalogue, day) + claims.claim_due(catalogue, day)]
    assert sent == ["2025-03-27", "2025-04-26", "2025-05-26", "2025-06-25"]
    assert states(catalogue, number, LATER) == ["given up"]


def test_a_later_issue_makes_the_earlier_missing_at_once(catalogue, take):
    number = take()
    check_in.receive_typed(catalogue, number, "1:2", "", date(2025, 1, 3))
    ((_journal, missing),) = claims.outstanding(catalogue, date(2025, 1, 3))
    assert (missing.issue.label, missing.claim_on) == ("v.1:no.1 (Jan. 2025)", date(2025, 1, 18))


def test_the_tolerance_follows_the_delays_seen(catalogue, take):
    number = take()
    receive_on_time(catalogue, number, 3, delay=20)
    assert [states(catalogue, number, day)[3] for day in (date(2025, 5, 1), date(2025, 5, 2))] == [
        "late",
        "missing",
    ]


def test_two_terminals_cannot_receive_one_issue(catalogue, take):
    number = take()
    seen = journals.journal(catalogue, number, LATER).issues[2].issue
    check_in.receive(catalogue, [seen], LATER)
    with pytest.raises(check_in.AlreadyReceivedError, match="was received on 2026-06-20"):
        check_in.receive(catalogue, [seen], LATER)
    assert check_in.note_duplicate(catalogue, seen).duplicates == 1


def test_an_unforeseen_double_issue_and_taking_it_back(catalogue, take):
    number = take()
    receive_on_time(catalogue, number, 1)
    before = journals.journal(catalogue, number, LATER).issues
    double = check_in.receive_typed(catalogue, number, "1:2/3", "2025-02/03", LATER)
    assert journals.journal(catalogue, number, LATER).expected.issue.label == "v.1:no.4 (Apr. 2025)"
    assert held(catalogue, number) == "v.1:no.1-2/3 (2025)"
    check_in.take_back(catalogue, [double])
    assert journals.journal(catalogue, number, LATER).issues == before


def test_a_mistyped_volume_leaves_nothing_to_claim_and_is_taken_back(catalogue, take):
    number = take()
    receive_on_time(catalogue, number, 1)
    slip = check_in.receive_typed(catalogue, number, "100:2", "2025-02", date(2025, 2, 1))
    assert not claims.outstanding(catalogue, date(2025, 2, 1))
    check_in.take_back(catalogue, [slip])
    assert journals.journal(catalogue, number, LATER).expected.issue.label == "v.1:no.2 (Feb. 2025)"


def test_a_change_of_frequency_is_no_gap(catalogue, take):
    number = take()
    receive_on_time(catalogue, number, 12)
    subscribing.go_on(catalogue, number, first_issue(Schedule("q", "2", "1", "2026-01")))
    assert receive_on_time(catalogue, number, 4)[-1].label == "v.2:no.4 (Oct. 2026)"
    assert held(catalogue, number) == "v.1 (2025)-v.2 (2026)"


def test_an_irregular_title_is_never_late(catalogue, take):
    number = take(frequency="x", volume="", number="14", when="2025", continuous=True)
    assert not claims.outstanding(catalogue, LATER)
    came = [check_in.receive_expected(catalogue, number, LATER).label for _issue in range(3)]
    assert came == ["no.14 (2025)", "no.15 (2026)", "no.16 (2026)"]
    assert held(catalogue, number) == "no.14 (2025)-no.16 (2026)"


@pytest.mark.parametrize(
    ("schedule", "run", "added", "holdings"),
    [
        ({"volume": "6"}, ("1", "2020", "", "5", "2:5-6, 4"), 46,
         "v.1 (2020)-v.2:no.4 (2021), v.2:no.7 (2021)-v.3 (2022), v.5 (2024)"),
        ({"volume": "6"}, ("4:1", "2023-01", "q", "5:4", ""), 8, "v.4 (2023)-v.5 (2024)"),
        ({"volume": ""}, ("1", "2023-01", "", "2024:6", "2023:4"), 17,
         "no.1-3 (2023), no.5 (2023)-no.6 (2024)"),
        ({"volume": "", "number": ""}, ("", "2023-01", "", "2024-06", "2024-02..2024-03"), 16,
         "2023-Jan. 2024, Apr. 2024-June 2024"),
    ],
)  # fmt: skip
def test_a_back_run_is_a_range_whose_gaps_are_not_claimed(catalogue, take, schedule, run, added, holdings):
    number = take(**schedule)
    first = back_runs.opening_issue(catalogue, number, *run[:3])
    entered = back_runs.enter_run(catalogue, number, first, *run[3:])
    assert entered.added == added
    assert held(catalogue, number) == holdings
    assert back_runs.enter_run(catalogue, number, first, *run[3:]).added == 0
    assert not claims.outstanding(catalogue, date(2025, 1, 2))
    assert journals.journal(catalogue, number, LATER).expected.issue.due == "2025-01-01"
    back_runs.take_back(catalogue, number, entered)
    assert held(catalogue, number) == ""


@pytest.mark.parametrize(
    ("when", "last", "says"), [("2020", "900", "not out yet"), ("2021", "5", "first date")]
)
def test_a_back_run_that_cannot_be_right_is_refused(catalogue, take, when, last, says):
    number = take(volume="6")
    with pytest.raises(AsientoError, match=says):
        back_runs.enter_run(catalogue, number, back_runs.opening_issue(catalogue, number, "1", when), last)


def test_a_change_of_pattern_keeps_what_was_missing_but_not_a_mistake(catalogue, take):
    number = take(when="2024-01")
    subscribing.go_on(catalogue, number, first_issue(Schedule("m", "1", "1", "2025-01")))
    receive_on_time(catalogue, number, 2)
    subscribing.go_on(catalogue, number, first_issue(Schedule("b", "1", "4", "2025-04")))
    assert [one.issue.label for _journal, one in claims.outstanding(catalogue, date(2025, 4, 1))] == [
        "v.1:no.3 (Mar. 2025)"
    ]


@pytest.mark.parametrize("typed", ["rev agu", "ÁGUA", "0185-0172", "9770185017009", "977018501700905"])
def test_a_title_is_found_by_letters_issn_or_barcode(catalogue, take, typed):
    number = take()
    assert journals.named(catalogue, typed) == number
    assert not journals.journals(catalogue, LATER, "9771234567003") + journals.journals(
        catalogue, LATER, "gua"
    )


def test_an_article_keeps_the_issues_date_when_its_pages_are_keyed(catalogue, take):
    number = take(number="7", when="2025-07", joined={7}, double=True)
    (issue,) = receive_on_time(catalogue, number, 1)
    begun = articles.article_in(catalogue, journals.journal(catalogue, number, LATER), issue)
    profile = load_profile(catalogue)
    keyed = make_record(profile, profile.worksheet("article"), {"host_pages": ["3-9"]}, begun)
    assert keyed.value("773", "g").rstrip(".") == "vol. 1, no. 7/8 (July/Aug. 2025), p. 3-9"
    assert (keyed.value("773", "x"), keyed.value("008")[7:11]) == ("0185-0172", "2025")


@pytest.fixture
def fund(catalogue):
    parties.save_branch(catalogue, parties.Branch("CEN", "Central"))
    parties.save_supplier(catalogue, parties.Supplier("AG", "Agencia"))
    funds.grant(catalogue, "CEN", 100_000)


def test_a_lent_issue_is_not_bound_and_a_lost_volume_is_a_gap(catalogue, take, asiento, fund):
    number = take(frequency="f", terms={"binding": "volume"})
    first, *_rest = receive_on_time(catalogue, number, 4)
    loose = lending.as_copy(catalogue, first, "B-1")
    assert loose.copy.call_number == "P 12 v.1:no.1 (Jan. 2025)"
    asiento("reader", "add", "7", "Luna, Ana")
    assert asiento("loan", "out", "7", "B-1").status == 0
    with pytest.raises(AsientoError, match="not on its shelf"):
        binding.send_first(catalogue, number, LATER)
    asiento("loan", "in", "B-1")
    volume = binding.send_first(catalogue, number, LATER)
    assert asiento("loan", "out", "7", "B-1").status == 1
    bound = binding.come_back(catalogue, volume.number, LATER, binder="AG", cost="30", invoice="E-1")
    assert [known.copy.call_number for known in copies_of(catalogue, 1)] == ["P 12 v.1 (2025)"]
    assert lending.as_copy(catalogue, first) == bound
    assert asiento("fund", "show", "--json").json["funds"][0]["spent"] == "30.00"
    change_copy(catalogue, bound, replace(bound.copy, status="lost"))
    assert held(catalogue, number) == "v.2 (2026)"
    assert call_number(records.get(catalogue, 1).record) == "P 12"


def test_a_binding_unit_may_be_a_count(catalogue, take):
    number = take(terms={"binding": "5"})
    receive_on_time(catalogue, number, 11)
    assert [unit.label for unit in binding.units(catalogue, date(2025, 11, 2))] == [
        "v.1:no.1-5 (2025)",
        "v.1:no.6-10 (2025)",
    ]


def test_the_money_goes_through_the_fund(catalogue, take, asiento, fund):
    def money():
        (shown,) = asiento("fund", "show", "--json").json["funds"]
        return shown["committed"], shown["spent"]

    with pytest.raises(AsientoError):
        take("Cara", {"supplier": "AG"}, cost="5000")
    assert not journals.journals(catalogue, LATER)
    number = take(terms={"supplier": "AG"}, cost="120")
    assert money() == ("120.00", "0.00")
    assert asiento("serial", "pay", "agua", "--invoice", "F-1").status == 0
    assert [
        one.number for one, _order in subscribing.to_renew(catalogue, str(date.today() + timedelta(366)))
    ] == [number]
    assert asiento("serial", "renew", "agua").status == 0
    assert money() == ("120.00", "120.00")
    asiento("serial", "end", "agua")
    assert money() == ("0.00", "120.00")


def test_the_sample_has_a_journal_in_mid_year(tmp_path):
    make_sample(tmp_path / "sample")
    with Catalogue.open(tmp_path / "sample") as sample:
        (journal,) = journals.journals(sample, date.today())
        assert journal.expected.issue.label.startswith("v.3:n.7 ")
        assert [one.state for one in journal.lacking] == ["claimed"]
        assert [unit.state for unit in binding.units(sample, date.today())] == ["complete"]
        assert subscribing.to_renew(sample)


def test_an_unforeseen_double_number_takes_its_dates_from_the_pattern(catalogue, take):
    number = take()
    assert (
        check_in.receive_typed(catalogue, number, "1:2/3", "", LATER).label == "v.1:no.2/3 (Feb./Mar. 2025)"
    )
    assert check_in.receive_expected(catalogue, number, LATER).label == "v.1:no.4 (Apr. 2025)"
    with pytest.raises(check_in.AlreadyReceivedError):
        check_in.receive_typed(catalogue, number, "1:4/5", "", LATER)


def test_an_irregular_title_without_volumes_moves_on_with_the_years(catalogue, take):
    number = take(frequency="x", volume="", number="57", when="2025")
    came = [check_in.receive_expected(catalogue, number, day).label for day in (LATER, LATER, LATER)]
    assert came == ["no.57 (2025)", "no.58 (2026)", "no.59 (2026)"]
    assert held(catalogue, number) == "no.57 (2025)-no.59 (2026)"


def test_a_bound_volume_whose_copy_was_removed_can_be_labelled_again(catalogue, take):
    number = take()
    came = receive_on_time(catalogue, number, 2)
    remove_copy(catalogue, binding.come_back(catalogue, binding.send(catalogue, came, LATER).number, LATER))
    again = lending.as_copy(catalogue, came[0])
    assert again.copy.form == "bound"
    assert lending.as_copy(catalogue, came[1]).id == again.id


def test_a_renewal_goes_to_the_present_supplier_and_is_ordered_once(catalogue, take, fund):
    number = take(terms={"supplier": "AG", "branch": "CEN"}, cost="100")
    parties.save_supplier(catalogue, replace(parties.Supplier("NEW", "Nueva"), discount=1000))
    subscribing.amend(catalogue, replace(subscribing.get(catalogue, number), supplier="NEW"))
    renewal = subscribing.latest_order(catalogue, subscribing.order(catalogue, number))
    assert (renewal.supplier, renewal.amount) == ("NEW", 9000)
    with pytest.raises(AsientoError, match="already renewed"):
        subscribing.order(catalogue, number)


def test_a_pile_checked_in_on_one_day_does_not_put_off_the_claims(catalogue, take):
    number = take()
    for _issue in range(14):
        check_in.receive_expected(catalogue, number, date(2026, 2, 3))
    assert states(catalogue, number, date(2026, 3, 12))[14] == "missing"
