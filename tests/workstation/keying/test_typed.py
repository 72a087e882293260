from dataclasses import replace
from datetime import date

import pytest

from workstation.keying.rules import profile_findings
from workstation.keying.typed import choices, problems, refusal, settle, starting_values
from workstation.language import set_language
from workstation.profile.editing import with_entry, with_settings
from workstation.profile.library import COMMON_FILE, Profile
from workstation.profile.shipped import shipped_profile
from workstation.profile.worksheet import Wording, Worksheet, WorksheetField
from workstation.record.marc import Record

PROFILE = shipped_profile()
BOOK = PROFILE.worksheet("book")


def field(**rules):
    return WorksheetField("x", Wording("X"), **rules)


def changed(own):
    return Profile(PROFILE.shipped, own)


def test_a_code_shows_its_name_in_the_language_of_the_interface():
    set_language("es")
    assert settle(PROFILE, BOOK.field("country"), "sp") == ("sp", "accept", "", "España")


@pytest.mark.parametrize(
    ("name", "typed", "written"),
    [
        ("country", "SP", "sp"),
        ("country", "espana", "sp"),
        ("country", "Espagne", "sp"),
        ("country", "EE.UU.", "xxu"),
        ("language", "pt", "por"),
        ("areas", "a-af", "a-af---"),
        ("contributors", "Paz, Ana;Traductor", "Paz, Ana ; translator"),
        ("held", "separata", "offprint"),
        ("references", "n", ""),
        ("illustrations", "i", "illustrations"),
        ("illustrations", "illustrations", "illustrations"),
        ("illustrations", "col. maps", "color maps"),
        ("edition", "11", "11th edition"),
        ("isbn", "ISBN 978‐0‐306‐40615‐7", "9780306406157"),
        ("title", " Nin\u0303os\r\n gemelos ", "Niños gemelos"),
        ("url", "https://example.org//a", "https://example.org//a"),
    ],
)
def test_what_is_written_is_accepted_as_it_stands(name, typed, written):
    first = settle(PROFILE, BOOK.field(name), typed)
    assert first[:2] == (written, "accept")
    assert settle(PROFILE, BOOK.field(name), written) == first


@pytest.mark.parametrize(
    ("name", "typed", "rda", "aacr2"),
    [
        ("edition", "3ra", "3a edición", "3a ed."),
        ("edition", "2ª ed", "2a ed.", "2a ed."),
        ("edition", "segunda", "Segunda edición", "2a ed."),
        ("edition", "Segunda edición revisada", "Segunda edición revisada", "2a ed. rev."),
        ("edition", "third", "Third edition", "3rd ed."),
        ("edition", "50 aniversario", "50 aniversario", "50 aniversario"),
        ("place", "S.L.", "[Lugar de publicación no identificado]", "[S.l.]"),
        ("publisher", "[s.e.]", "[editor no identificado]", "[s.n.]"),
        ("year", "s.f.", "[fecha de publicación no identificada]", "[s.f.]"),
        ("year", "hacia 1905", "[1905?]", "[ca. 1905]"),
        ("year", "[198-?]", "[entre 1980 y 1989?]", "[198-?]"),
        ("year", "19--", "[entre 1900 y 1999]", "[19--]"),
        ("year", "1990, ©1987", "1990, ©1987", "1990, c1987"),
        ("pages", "117 p.", "117 páginas", "117 p."),
        ("pages", "117pags", "117 páginas", "117 p."),
        ("pages", "2 tomos (850 pages)", "2 volúmenes (850 páginas)", "2 v. (850 p.)"),
        ("pages", "1", "1 página", "1 p."),
        ("illustrations", "il., láminas", "ilustraciones, láminas", "il., láms."),
        ("isbn", "84-376-0494-x rústica", "843760494X (rústica)", "843760494X (rústica)"),
    ],
)
def test_each_code_words_the_description_its_own_way(name, typed, rda, aacr2):
    for rules, written in (("rda", rda), ("aacr2", aacr2)):
        profile = changed(with_settings(PROFILE, rules=rules, language="es"))
        assert settle(profile, BOOK.field(name), typed)[:2] == (written, "accept")
        assert settle(profile, BOOK.field(name), written).value == written


@pytest.mark.parametrize(
    ("typed", "meant"), [("es", "Spain is sp"), ("CO", "Colombia is ck"), ("br", "Brazil")]
)
def test_an_internet_code_is_asked_about(typed, meant):
    asked = settle(PROFILE, BOOK.field("country"), typed)
    assert asked.action == "confirm" and meant in asked.message
    assert settle(PROFILE, BOOK.field("country"), asked.shown)[:2] == (typed.lower(), "accept")


def test_shortcuts():
    profile = changed(with_settings(PROFILE, agency="UyMoC", language="es", rules="aacr2"))
    assert settle(profile, BOOK.field("source"), "1").value == "$a UyMoC $b spa $c UyMoC"
    assert starting_values(profile, BOOK)["source"] == ["$a UyMoC $b spa $c UyMoC"]
    assert settle(profile, BOOK.field("pages"), "1").value == "1 p."
    assert settle(profile, BOOK.field("year"), "//").value == str(date.today().year)
    assert settle(profile, field(type="date"), "//").value == date.today().isoformat()
    assert settle(profile, field(literal=True), "//").value == "//"


@pytest.mark.parametrize("action", ["accept", "warn", "confirm", "reject"])
def test_an_entry_has_an_action_and_a_message(action):
    entry = {"values": ["es"], "action": action, "message": "Spain is {sp}."}
    profile = changed(with_entry(PROFILE, "countries", None, entry))
    assert settle(profile, BOOK.field("country"), "ES")[1:] == (action, "Spain is {sp}.", "El Salvador")
    offered = [choice.value for choice in choices(profile, BOOK.field("country"), "salvador")]
    assert offered == ([] if action == "reject" else ["es"])


def test_unknown_and_obsolete_codes():
    assert settle(PROFILE, BOOK.field("country"), "zz")[1:3] == (
        "reject",
        "zz is not in the list: Countries.",
    )
    assert settle(PROFILE, BOOK.field("country"), "cs")[1:3] == ("confirm", "The code cs is no longer used.")


@pytest.mark.parametrize("query", ["Germany", "aleman", "ALLEMAGNE", "gw", "de"])
def test_a_list_is_searched_in_three_languages(query):
    assert choices(PROFILE, BOOK.field("country"), query)[0] == ("gw", "Germany", "Alemania · Allemagne")


@pytest.mark.parametrize(
    ("rules", "good", "bad", "told"),
    [
        ({"pattern": "[A-Z]{2}-[0-9]+"}, "AB-12", "AB12", "pattern"),
        ({"type": "letters"}, "Muñoz O'Neil", "R2", "letters"),
        ({"type": "digits"}, "0012", "１２", "digits"),
        ({"type": "digits", "minimum": "2"}, "2", "1", "least it can be is 2"),
        ({"type": "number", "maximum": "9.5"}, "9,5", "10", "most it can be is 9.5"),
        ({"length": 3}, "ñan", "abcd", "full"),
        ({"shortest": 3}, "abc", "ab", "at least 3"),
        ({"type": "date"}, "29/2/2024", "29/2/2023", "real date"),
        ({"type": "date", "maximum": "today"}, "//", "2999-01-01", "today"),
        ({"type": "year", "minimum": "1900"}, "[190-]", "c1899", "1900"),
        ({"type": "year"}, "[n.d.]", "87", "four digits"),
        ({"type": "money"}, "1.250,5", "1,250", "thousands"),
        ({"type": "issn"}, "00280836", "0028083", "8 digits"),
        ({"subfields": "ab"}, "Lima $b Perú", "Lima $c Perú", "allowed are a, b"),
    ],
)
def test_field_rules(rules, good, bad, told):
    assert settle(PROFILE, field(**rules), good).action == "accept"
    refused = settle(PROFILE, field(**rules), bad)
    assert refused.action == "reject"
    assert told in refused.message


@pytest.mark.parametrize(
    ("rules", "typed", "written"),
    [
        ({"canonical": "upper"}, "añ", "AÑ"),
        ({"canonical": "lower"}, "AÑ", "añ"),
        ({"canonical": "capitalised"}, "él y ONU", "Él y ONU"),
        ({"canonical": "zeros", "length": 5}, "41", "00041"),
        ({"canonical": "hyphens", "length": 7}, "a-af", "a-af---"),
        ({"type": "date"}, "1/2/2024", "2024-02-01"),
        ({"type": "money"}, "1,250.5", "1250.50"),
        ({"type": "money"}, "120", "120.00"),
    ],
)
def test_canonical_forms(rules, typed, written):
    assert settle(PROFILE, field(**rules), typed)[:2] == (written, "accept")


def test_a_wrong_check_digit_must_be_confirmed():
    assert settle(PROFILE, field(type="isbn"), "9780306406158").action == "confirm"
    assert settle(PROFILE, field(type="issn"), "0028-0837").action == "confirm"


def test_typing_is_stopped_where_it_cannot_lead_to_a_value():
    digits = field(type="digits", length=3)
    assert [refusal(PROFILE, digits, text) for text in ("", "12", "/", "//")] == [""] * 4
    assert refusal(PROFILE, digits, "1a") == "Only digits can go here."
    assert refusal(PROFILE, digits, "1234") == "The field is full: it holds 3 characters."
    assert refusal(PROFILE, field(subfields="ab"), "x $") == ""
    assert refusal(PROFILE, field(subfields="ab"), "x $c") == "The subfields allowed are a, b."


def test_presence_dependence_and_occurrences():
    fields = (
        field(required=True),
        replace(field(needs=("z",), occurrences=2), name="y"),
        replace(field(), name="z"),
    )
    form = Worksheet("w", Wording("W"), fields, kind="plain")
    values = {"x": [" "], "y": ["1", "2", "3"]}
    assert [problem.field for problem in problems(PROFILE, form, values)] == ["x", "y", "z"]
    assert problems(PROFILE, form, values, before=values) == problems(PROFILE, form, values)
    assert problems(PROFILE, form, {"x": ["a"], "y": ["1"], "z": ["b"]}) == []


def test_what_a_record_came_with_is_not_held_against_its_editor():
    before = {"title": ["T"], "year": ["MCMX"], "language": ["qqq"]}
    found = problems(PROFILE, BOOK, before | {"title": [], "language": ["qqq", "", "zzz"]}, before)
    assert [(problem.field, problem.occurrence) for problem in found] == [("title", 0), ("language", 2)]


def test_the_library_s_rules_hold_for_a_record_keyed_with_tags():
    common = PROFILE.shipped[COMMON_FILE]["field"]
    fields = {
        "inventory": common["inventory"] | {"pattern": "[0-9]{4}"},
        "descriptors": common["descriptors"] | {"required": True},
    }
    record = Record.from_lines("245 00 $a T.\n852 ## $p 0041\n852 ## $p 42")
    assert profile_findings(PROFILE, record) == []
    found = profile_findings(changed({COMMON_FILE: {"field": fields}}), record, "book")
    assert [(f.code, f.severity, f.tag, f.place) for f in found] == [
        ("profile-required", "error", "650", None),
        ("profile-pattern", "error", "852", 2),
    ]
