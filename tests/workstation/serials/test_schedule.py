from itertools import islice

import pytest

from workstation.errors import AsientoError
from workstation.numbering.prediction import issues_after
from workstation.numbering.wording import label
from workstation.serials.schedule import Schedule, first_issue, schedule_of
from workstation.serials.typed import date_parts

CASES = [
    (Schedule("m", "3", "6", "2026-06", joined={7}), "v.3:no.7 (July/Aug. 2026)", "v.3:no.8 (Sept. 2026)"),
    (
        Schedule("m", "3", "7", "2026-07", joined={7}, double=True),
        "v.3:no.9 (Sept. 2026)",
        "v.3:no.10 (Oct. 2026)",
    ),
    (Schedule("m", "3", "10", "2026-06", omitted={7, 8}), "v.4:no.1 (Sept. 2026)", "v.4:no.2 (Oct. 2026)"),
    (Schedule("m", "9", "6", "2026-06", per_volume=6), "v.10:no.1 (July 2026)", "v.10:no.2 (Aug. 2026)"),
    (Schedule("q", "5", "81", "2026-10", continuous=True), "v.6:no.82 (Jan. 2027)", "v.6:no.83 (Apr. 2027)"),
    (Schedule("q", "5", "4", "2026"), "v.6:no.1 (2027)", "v.6:no.2 (2027)"),
    (Schedule("q", "5", "1", "invierno 2026"), "v.5:no.2 (Spring 2026)", "v.5:no.3 (Summer 2026)"),
    (Schedule("b", "", "6", "nov.-dic. 2026"), "no.1 (Jan./Feb. 2027)", "no.2 (Mar./Apr. 2027)"),
    (
        Schedule("w", "", "900", "2026-12-28", continuous=True),
        "no.901 (4 Jan. 2027)",
        "no.902 (11 Jan. 2027)",
    ),
    (Schedule("w", "2", "52", "28/12/2026"), "v.3:no.1 (4 Jan. 2027)", "v.3:no.2 (11 Jan. 2027)"),
    (Schedule("d", when="2026-12-18", idle_days={6}), "19 Dec. 2026", "21 Dec. 2026"),
    (Schedule("a", "XIX", "", "2025/2026"), "v.XX (2026/2027)", "v.XXI (2027/2028)"),
    (Schedule("x", "", "14", "2026", continuous=True), "no.15", "no.16"),
    (Schedule("d", "", "4500", "2026-12-30"), "no.4501 (31 Dec. 2026)", "no.4502 (1 Jan. 2027)"),
    (Schedule("w", "", "53", "2026-12-31"), "no.1 (7 Jan. 2027)", "no.2 (14 Jan. 2027)"),
    (Schedule("g", "", "1", "2026"), "no.2 (2028)", "no.3 (2030)"),
    (Schedule("m", "1", "0", "2026-11"), "v.1:no.1 (Dec. 2026)", "v.1:no.2 (Jan. 2027)"),
    (Schedule("q", "3", "3", "summer 2026"), "v.3:no.4 (Autumn 2026)", "v.4:no.1 (Winter 2027)"),
    (Schedule("q", "3", "4", "invierno 2026/2027"), "v.4:no.1 (Spring 2027)", "v.4:no.2 (Summer 2027)"),
    (Schedule("b", "3", "6", "dic. 2026-ene. 2027"), "v.4:no.1 (Feb./Mar. 2027)", "v.4:no.2 (Apr./May 2027)"),
]


@pytest.mark.parametrize(("schedule", "second", "third"), CASES)
def test_a_clerks_choices_predict_and_read_back(schedule, second, third):
    first = first_issue(schedule)
    assert [label(issue) for issue in islice(issues_after(first), 2)] == [second, third]
    again = first_issue(schedule_of(first))
    assert [label(one) for one in islice(issues_after(again), 30)] == [
        label(one) for one in islice(issues_after(first), 30)
    ]


@pytest.mark.parametrize(
    "text", ["2026-03-15", "15/3/2026", "15 de marzo de 2026", "March 15, 2026", "2026 mar 15"]
)
def test_a_date_as_people_write_it(text):
    assert date_parts(text) == {"year": "2026", "month": "03", "day": "15"}


@pytest.mark.parametrize(
    ("schedule", "says"),
    [
        (Schedule("m", "1", "1"), "Give the date"),
        (Schedule("w", "1", "1", "2026-03"), "Give the day"),
        (Schedule("m", "1", "1", "soon"), "not an issue's date"),
        (Schedule("m", "1", "40", "2026-03"), "past the 12"),
        (Schedule("w", "3", "812", "2026-12-21"), "past the 52"),
        (Schedule("m", "1", "1", "2026-03", omitted=range(1, 13)), "never yields"),
        (Schedule("m", "1", "1", "2026-03", joined=range(1, 13)), "Every month"),
    ],
)
def test_refusals_show_no_notation(schedule, says):
    with pytest.raises(AsientoError, match=says) as refusal:
        first_issue(schedule)
    assert "$" not in str(refusal.value)
