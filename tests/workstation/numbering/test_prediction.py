import json
from itertools import islice, takewhile

import pytest

from tests.support import shared
from workstation.errors import AsientoError
from workstation.language import set_language
from workstation.numbering.designation import designation_in
from workstation.numbering.pattern import FREQUENCIES, pattern_of
from workstation.numbering.prediction import following, issues_after
from workstation.numbering.wording import label

DAYS, MONTHS, SEASONS = "$a (year) $b (month) $c (day) ", "$a (year) $b (month) ", "$a (year) $b (season) "
VOLUMES = "$a v. $b no. "
DATED = " $i (year) $j (month) "


def issue(pattern, values):
    """The values of its captions, in order."""
    read = pattern_of(pattern)
    pairs = zip(read.levels, values.split(), strict=False)
    return designation_in(read, " ".join(f"${level.code} {value}" for level, value in pairs))


@pytest.mark.parametrize(
    ("pattern", "run"),
    [
        (DAYS + "$w d", "2024 02 28, 2024 02 29, 2024 03 01"),
        (DAYS + "$w d $y odsa,su $y od0101", "2026 12 30, 2026 12 31, 2027 01 04"),
        (DAYS + "$w d $y cdsa/su", "2026 10 30, 2026 10/11 31/01, 2026 11 02"),
        (DAYS + "$w d $y cd1231/0101", "2026 12 30, 2026/2027 12/01 31/01, 2027 01 02"),
        (DAYS + "$w c", "2026 03 03, 2026 03 06, 2026 03 10"),
        (DAYS + "$w i", "2026 03 02, 2026 03 04, 2026 03 06, 2026 03 09"),
        (DAYS + "$w w $y om08", "2026 07 23, 2026 07 30, 2026 09 03"),
        (DAYS + "$w w $y ow05we", "2026 04 22, 2026 05 06"),
        (DAYS + "$w w $y pdfr $y cw1298/1299", "2026 12 11, 2026 12 18/25, 2027 01 01"),
        (DAYS + "$w w $y ow01", "2026 12 29, 2027 01 12"),
        (DAYS + "$w e", "2026 12 21, 2027 01 04"),
        (DAYS + "$w e $y pdmo", "2026 03 02, 2026 03 16, 2026 03 30"),
        (DAYS + "$w j", "2026 02 01, 2026 02 11, 2026 02 21, 2026 03 01"),
        (DAYS + "$w s", "2026 12 01, 2026 12 15, 2027 01 01"),
        (DAYS + "$w s $y pw02we,04we", "2026 03 11, 2026 03 25, 2026 04 08"),
        (DAYS + "$w s $y pd01,15 $y od0715,0815", "2026 06 15, 2026 07 01, 2026 08 01, 2026 09 01"),
        (DAYS + "$w m $y pw99fr", "2026 01 30, 2026 02 27"),
        (DAYS + "$w m $y pw97mo", "2026 03 16, 2026 04 13"),
        (DAYS + "$w q $y pd15", "2026 01 15, 2026 04 15"),
        (DAYS + "$w f $y pw0402th,1001su", "2026 04 09, 2026 10 04, 2027 04 08"),
        (DAYS + "$w m", "2026 01 31, 2026 02 28"),
        (DAYS + "$w 52", "2026 01 01, 2026 01 08"),
        (DAYS + "$y pd0229", "2024 02 29, 2028 02 29"),
        ("$a (year) $b (week) $w w", "2026 52, 2026 53, 2027 01"),
        (MONTHS + "$w m $y cm06/08", "2026 05, 2026 06/08, 2026 09"),
        (MONTHS + "$w m $y cm12/01", "2026 11, 2026/2027 12/01, 2027 02"),
        (MONTHS + "$w m $y os22", "2026 05, 2026 09"),
        (MONTHS + "$w b", "2026 09/10, 2026 11/12, 2027 01/02"),
        (MONTHS + "$w b $y pm01/02,03/04,05/06,07/08,09/10,11/12", "2026 11/12, 2027 01/02"),
        (MONTHS + "$w q", "2026 11, 2027 02"),
        (MONTHS + "$w t", "2026 09, 2027 01"),
        (MONTHS + "$w 10 $y om07,08", "2026 06, 2026 09, 2026 10"),
        (MONTHS + "$w 5 $y pm01,03,05,09,11", "2026 05, 2026 09, 2026 11, 2027 01"),
        (MONTHS + "$w 5", "2026 01, 2026 03, 2026 05, 2026 08, 2026 10, 2027 01"),
        (MONTHS + "$w g $y pm05", "2026 05, 2028 05"),
        (MONTHS + "$w f $x 09 $y pm09,03 $y pyyyy1/yyy2", "2025/2026 09, 2025/2026 03, 2026/2027 09"),
        (SEASONS + "$w q", "2026 23, 2026 24, 2027 21"),
        (SEASONS + "$w q $y ps24,21,22,23", "2026 23, 2027 24, 2027 21"),
        (SEASONS + "$w q $y ps21,24 $y cs22/23", "2026 21, 2026 22/23, 2026 24, 2027 21"),
        (SEASONS + "$w 3 $y os22", "2026 21, 2026 23, 2026 24, 2027 21"),
        (SEASONS + "$w f", "2026 21, 2026 23, 2027 21"),
        (SEASONS + "$w f $y ps21/22,23/24", "2026 23/24, 2027 21/22"),
        ("$a (year) $w a", "2026, 2027"),
        ("$a (year) $w h", "2026, 2029"),
        ("$a (year) $w a $y pyyyy1/yyy2", "2025/2026, 2026/2027"),
        ("$a (year) $w g $y pyyyy1/yyy2", "2025/2026, 2027/2028"),
        ("$a (year) $w a $y oy2027", "2026, 2028"),
        ("$a (year) $b no. $u 4 $v r $w q", "2026 3, 2026 4, 2027 1"),
        ("$a (year) $b no. $u 2 $v r", "2026 2, 2027 1, 2027 2"),
        ("$a no. $i (year) $w q", "7 2026, 8 2026, 9 2027"),
        ("$a v. $i (year) $w a", "IX 2026, X 2027"),
        (VOLUMES + "$u 4 $v r $i (year) $w q", "3 3 2026, 3 4 2026, 4 1 2027"),
        (VOLUMES + "$u 3 $v r", "1 3, 2 1"),
        (VOLUMES + "$u 4 $v r $j (season) $w q", "1 4 24, 2 1 21"),
        (VOLUMES + "$u var $v r $w x", "1 9, 1 10"),
        (VOLUMES + "$u 4 $v r $y oe22,4", "1 1, 1 3, 2 1"),
        (VOLUMES + "$u 6 $v c $y pe22,4,6", "1 4, 1 6, 2 8"),
        (VOLUMES + "$u 4 $v r $y ce21/3", "1 4, 2 1/3, 2 4"),
        (VOLUMES + "$u 2 $v r $c pt. $u 2 $v r $z bcLatn", "1 1 B, 1 2 A, 1 2 B, 2 1 A"),
        (VOLUMES + "$u 12 $v r $g no." + DATED + "$w m $x 01", "7 12 84 2026 12, 8 1 85 2027 01"),
        (VOLUMES + "$u 12 $v r $g v. $h no. $u 2 $v r", "1 1 5 2, 1 2 6 1"),
        (VOLUMES + "$u 12 $v r" + DATED + "$m (year) $w m", "1 12 2026 12 5787, 2 1 2027 01 5788"),
        (VOLUMES + "$u 12 $v r" + DATED + "$w m $x 09", "1 4 2026 12, 1 5 2027 01"),
        (VOLUMES + "$u 12 $v c" + DATED + "$w m $x 09", "4 50 2026 08, 5 51 2026 09"),
        (VOLUMES + "$u 24 $v r" + DATED + "$w m $x 01", "1 12 2026 12, 1 13 2027 01"),
        (VOLUMES + "$u 11 $v r" + DATED + "$w m $x 01 $y om01", "1 11 2026 12, 2 1 2027 02"),
        (VOLUMES + "$u 11 $v r" + DATED + "$w m $x 01 $y cm12/01", "1 11 2026 11, 2 1 2026/2027 12/01"),
        (VOLUMES + "$u 11 $v r" + DATED + "$w m $x 01 $y cm12/01", "1 11 2026 12/01, 2 1 2027 02"),
        (VOLUMES + "$u 4 $v r $i (year) $j (season) $w q $x 23", "1 4 2026 22, 2 1 2026 23"),
        (VOLUMES + "$u 52 $v r" + DATED + "$k (day) $w w $x 0101", "1 52 2026 12 24, 1 53 2026 12 31"),
        (VOLUMES + "$u 24 $v r" + DATED + "$w s", "1 1 2026 01, 1 2 2026 01, 1 3 2026 02"),
        (VOLUMES + "$u 8 $v r" + DATED + "$p 2 $w q", "1 1 2026 01, 1 2 2026 01, 1 3 2026 04"),
    ],
)
def test_each_issue_is_followed_by_the_next(pattern, run):
    first, *rest = run.split(", ")
    predicted = islice(issues_after(issue(pattern, first)), len(rest))
    assert [" ".join(one.values.values()) for one in predicted] == rest
    for before, after in zip((first, *rest), rest, strict=False):
        assert " ".join(following(issue(pattern, before)).values.values()) == after


def test_the_cases_of_another_system():
    cases = json.loads(shared("data", "serials", "next-issues.json").read_text())
    found = [following(designation_in(pattern_of(case["pattern"]), case["after"])).values for case in cases]
    assert found == [case["next"] for case in cases]


@pytest.mark.parametrize("code", [code for code in FREQUENCIES if code != "x"])
def test_each_frequency_gives_its_issues_in_six_years(code):
    run = issues_after(issue(f"{DAYS}$w {code}", "2025 12 01"))
    count = len(list(takewhile(lambda one: one.span.first.isoformat() <= "2031-12-01", run)))
    assert count == pytest.approx(6 * FREQUENCIES[code][1], rel=0.005)


@pytest.mark.parametrize(
    ("pattern", "values", "says"),
    [
        ("monthly", "1", "not written as subfields"),
        ("$w m", "1", "no caption"),
        ("$a v. $a no.", "1", "twice"),
        (VOLUMES + "$u 0", "1 1", "above 0"),
        (VOLUMES + "$v z", "1 1", "restarts"),
        (VOLUMES + "$w 0", "1 1", "frequency code"),
        (VOLUMES + "$x 13", "1 1", "a month, a season"),
        (VOLUMES + "$y om13", "1 1", "'13' is not a code"),
        (VOLUMES + "$y zz", "1 1", "p, o or c"),
        (VOLUMES, "1", "lacks its no."),
        (VOLUMES, "1 many", "not a number"),
        (DAYS + "$w d", "2026 02 30", "not a date"),
        (MONTHS + "$w x", "2026 01", "need a frequency"),
        (MONTHS + "$w f $y om01,07", "2026 01", "never yields"),
        (DAYS + "$w d $y odmo,tu,we,th,fr,sa,su", "2026 01 01", "never yields"),
        (DAYS + "$y pd0230", "2026 01 01", "never yields"),
        (VOLUMES + "$u 2 $v r $y oe21,2", "1 2", "never yields"),
    ],
)
def test_a_faulty_or_barren_pattern_says_what_is_wrong(pattern, values, says):
    with pytest.raises(AsientoError, match=says):
        following(issue(pattern, values))


def test_a_year_that_stands_for_the_volume_must_be_given():
    with pytest.raises(AsientoError, match="lacks its"):
        designation_in(pattern_of("$a (year) $b no. $i (year) $w q"), "$b 1 $i 2026")


def test_labels_in_both_languages():
    summer = issue("$a v. $z acrn## $b no. $g no." + DATED, "4 7/8 43 2026 07/08")
    quarter = issue("$a (year) $b +qtr.", "2026 2")
    assert (label(summer), label(quarter)) == ("v.IV:no.7/8=no.43 (July/Aug. 2026)", "2nd qtr. (2026)")
    set_language("es")
    assert label(issue(SEASONS, "2026 23")) == "otoño 2026"


@pytest.mark.file_only
def test_the_command_needs_no_catalogue(asiento, catalogue_path):
    pattern = "$a v. $b no. $u 12 $v r $i (year) $j (month) $w m"
    result = asiento(
        "serial", "predict", "--pattern", pattern, "--after", "$a 1 $b 12 $i 1990 $j 12", "--json"
    )
    fields = {"a": "2", "b": "1", "i": "1991", "j": "01"}
    assert result.json["issues"] == [
        {"fields": fields, "label": "v.2:no.1 (Jan. 1991)", "expected": "1991-01-01"}
    ]
    assert not catalogue_path.exists()
