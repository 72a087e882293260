import pytest

from workstation.keying.shelfmarks import call_number, cutter
from workstation.keying.terms import tables
from workstation.profile.codes import code_list


@pytest.mark.parametrize(
    ("word", "mark"),
    [
        ("campbell", "C36"), ("clark", "C53"), ("cryer", "C79"), ("idaho", "I33"), ("ipswich", "I67"),
        ("sadron", "S23"), ("schreiber", "S34"), ("stinson", "S75"), ("quade", "Q33"), ("quorum", "Q67"),
        ("o", "O"),
    ],
)  # fmt: skip
def test_the_cutter_table(word, mark):
    assert cutter(word) == mark


def test_three_letters_of_the_author_and_of_the_title():
    assert call_number("letters", "821", "Núñez, Ana", "La tregua", "spa") == "821 NUN tre"
    assert call_number("letters", "821", "", "La tregua", "spa") == "821 TRE"


def test_every_code_that_is_proposed_is_a_current_one():
    places = tables("places")
    countries = [*places["cities"], *places["mistaken"].values()]
    for name, codes in (("countries", countries), ("languages", tables("languages"))):
        assert [code for code in codes if code_list(name)[code].obsolete] == []
