import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from benchmarks.corrector import headings, slipped
from tests.authority_support import catalogued, establish, lines
from tests.support import real_marc
from workstation.authority.vocabulary import Vocabulary
from workstation.matching.spelling import SlipIndex, variant_groups
from workstation.record.authority import same_text, split_terms
from workstation.store.authority.authority_forms import Filed


def vocabulary(*texts):
    return Vocabulary(
        [Filed(n, "heading", "topic", "", "established", "", t, "") for n, t in enumerate(texts)], []
    )


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("Testametos", "Testamentos"),
        ("Testamenttos", "Testamentos"),
        ("Testamentis", "Testamentos"),
        ("Tetsamentos", "Testamentos"),
        ("EDUCACION-CIVICA", "Educación cívica"),
        ("Educacióncívica", "Educación cívica"),
        ("Guera de 1812", "Guerra de 1812"),
        ("Testametos -- Chile", "Testamentos -- Chile"),
        ("México -- Histora", "México -- Historia"),
        ("México -- Histora -- 1910-1920", "México -- Historia -- 1910-1920"),
        ("México - Historia", "México -- Historia"),
        ("Mexco -- Historia -- 1910-1920", "México -- Historia -- 1910-1920"),
    ],
)
def test_one_slip_from_one_heading_is_corrected(typed, written):
    known = vocabulary("Testamentos", "Educación cívica", "Guerra de 1812", "México -- Historia")
    verdict = known.verdict(split_terms(typed))
    assert (verdict.state, verdict.text) == ("corrected", written)


@pytest.mark.parametrize(
    "typed",
    [
        "Histaria",
        "Testamtos",
        "Guerra de 1813",
        "Guerra de 182",
        "Felipe III",
        "Vitamina B",
        "Peña",
        "C++",
        "CUCA",
        "Testamento (U.S.)",
        "oca",
    ],
)
def test_ties_digits_numerals_and_the_far_are_doubtful(typed):
    known = vocabulary(
        "Historia",
        "Histeria",
        "Testamentos",
        "Guerra de 1812",
        "Felipe II",
        "Vitamina A",
        "Pena",
        "C",
        "Coca",
        "Oca",
    )
    assert known.verdict([typed]).state == "doubtful"


@pytest.mark.parametrize(
    "terms", [["Histeria"], ["Historia"], ["Vitamina C."], ["Aire--Contaminación"], ["Gatos", "Conducta"]]
)
def test_what_is_established_is_never_changed(terms):
    known = vocabulary(
        "Historia", "Histeria", "Vitamina C", "Aire -- Contaminación", "Gatos", "Patos -- Conducta"
    )
    assert known.verdict(terms).state == "validated"


@pytest.mark.parametrize("typed", ["Infants -- Care", "Veterans -- Medical care"])
def test_a_subdivision_is_not_bent_to_fit_another_heading(typed):
    known = vocabulary("Infants", "Railroads -- Cars", "Veterans", "Veterans' medical care")
    assert known.verdict(split_terms(typed)).state == "validated"


def test_a_period_is_free_unless_it_is_a_digit_from_an_established_one():
    known = vocabulary("México -- Historia -- 1914-1918")
    states = [known.verdict(["México", "Historia", period]).state for period in ("1914-1919", "1810-1821")]
    assert states == ["doubtful", "validated"]


@given(st.sets(st.text("ab", min_size=1, max_size=9), min_size=60, max_size=200), st.text("abc", max_size=10))
def test_the_index_finds_what_comparing_all_pairs_would(keys, key):
    assert SlipIndex(keys).near(key) == sorted(other for other in keys if OSA.distance(key, other) == 1)


def test_keys_that_begin_alike_are_still_compared_with_few():
    keys = [f"estadosunidoshistoria{number:06d}fuentes" for number in range(0, 200_000, 7)]
    index = SlipIndex(keys)
    typed = keys[4321].replace("unidos", "undos")
    assert index.near(typed) == [keys[4321]]
    assert max(len(index.candidates(key)) for key in (typed, *keys[::999])) < 150


def test_real_topics_with_a_slip_are_mended_and_none_wrongly(tmp_path):
    (tmp_path / "some.mrc").write_bytes(real_marc(1500))
    topics, chance = headings(tmp_path / "some.mrc", "topics"), random.Random(1)
    known = vocabulary(*topics)
    verdicts = [(topic, known.verdict(split_terms(slipped(topic, chance)))) for topic in topics]
    outcomes = [same_text(verdict.text, topic) for topic, verdict in verdicts if verdict.state == "corrected"]
    assert len(topics) > 500
    assert all(outcomes)
    assert len(outcomes) >= 0.97 * len(topics)


def test_variants_gather_around_one_text_and_do_not_chain():
    texts = ["Cats", "Cots", "Cogs", "Agua potable", "Potable, Agua", "Ley 1", "Ley 2"]
    assert variant_groups(texts) == [["Cats", "Cots"], ["Agua potable", "Potable, Agua"]]


def test_it_reports_and_changes_records_only_with_apply(library, asiento):
    catalogued(
        library,
        "650 #4 $a Testametos $z Mejico.",
        "650 #4 $a Educación cívica.\n650 #4 $a educacion civica",
        "650 #4 $a Histeria.\n650 #4 $a Histaria.\n650 #4 $a Papas",
        "100 1# $a Nerda, Pablo, $d 1904-1973, $e autor.\n700 1# $a Cárdenas, Magolo.",
        "650 #4 $a Bibliotecas digitles\n650 #0 $a Literature.\n650 #0 $a Water.",
    )
    report = asiento("authority", "correct", "--json").json
    assert {(pair["from"], pair["to"]) for pair in report["corrected"]} == {
        ("Testametos -- Mejico", "Testamentos -- México"),
        ("educacion civica", "Educación cívica"),
        ("Nerda, Pablo, 1904-1973", "Neruda, Pablo, 1904-1973"),
        ("Cárdenas, Magolo", "Cárdenas, Magdalena Sofía"),
    }
    assert sorted(report["doubtful"]) == ["Bibliotecas digitles", "Histaria", "Papas"]
    assert (report["validated"], report["unchecked"]) == (2, 2)
    assert report["variants"] == [["Bibliotecas digitles", "Bibliotecas digitales"]]
    assert lines(library, 1) == ["650 #4 $a Testametos $z Mejico."]

    applied = asiento("authority", "correct", "--apply", "--json").json
    assert applied["records"] == 3
    assert lines(library, 1) == ["650 #4 $a Testamentos $z México."]
    assert lines(library, 2) == ["650 #4 $a Educación cívica."]
    assert lines(library, 4) == [
        "100 1# $a Neruda, Pablo, $d 1904-1973, $e autor.",
        "700 1# $a Cárdenas, Magdalena Sofía.",
    ]
    assert asiento("authority", "correct", "--json").json["corrected"] == []
    assert asiento("undo", applied["change"]).status == 0
    assert lines(library, 1) == ["650 #4 $a Testametos $z Mejico."]


def test_another_thesaurus_is_not_corrected_into_the_librarys_own(catalogue, asiento):
    establish(catalogue, "Agricultura", equivalent="en: Agriculture")
    establish(catalogue, "Industria")
    catalogued(catalogue, "650 #0 $a Agriculture.\n650 #4 $a Agricultra.\n650 #6 $a Industrie.")
    found = asiento("authority", "correct", "--json")
    assert found.json["corrected"] == [{"from": "Agricultra", "to": "Agricultura"}]
    assert "Topics (lcsh, rvm)" in found.err


def test_a_plain_list_serves_the_headings_that_it_mostly_holds(catalogue, asiento, tmp_path):
    (tmp_path / "list.csv").write_text("Water -- Analysis\nTurkeys\nSoils\nRulfo, Juan, 1917-1986\n")
    asiento("authority", "import", tmp_path / "list.csv")
    catalogued(
        catalogue,
        "650 #0 $a Watr $v Analysis.\n650 #0 $a Soils.\n651 #0 $a Turkey.\n651 #0 $a Peru.\n651 #0 $a Chad.",
        "100 1# $a Rulfo, Jaun, $d 1917-1986.\n700 1# $a Otro, Ana.\n700 1# $a Otra, Eva.",
    )
    found = asiento("authority", "correct", "--apply", "--json")
    assert "which holds most of them: Topics (lcsh)" in found.err
    assert (found.json["doubtful"], found.json["unchecked"]) == ([], 5)
    assert lines(catalogue, 1)[:3] == [
        "650 #0 $a Water $v Analysis.",
        "650 #0 $a Soils.",
        "651 #0 $a Turkey.",
    ]
    assert lines(catalogue, 2)[0] == "100 1# $a Rulfo, Juan, $d 1917-1986."
