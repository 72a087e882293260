from dataclasses import replace

import pytest

from workstation.keying.vetting import vet
from workstation.language import set_language
from workstation.profile.codes import CODE_LISTS, code_list
from workstation.profile.definitions import all_tags
from workstation.profile.help import field_help, tag_help, written_page
from workstation.profile.library import Profile
from workstation.profile.shipped import shipped_profile

PROFILE = shipped_profile()
MARKS = {"en": ("**Example.**", "**Usual mistake.**"), "es": ("**Ejemplo.**", "**Error frecuente.**")}


def lacking(field, code):
    rule, _mark, rest = written_page(PROFILE, field, code).partition(MARKS[code][0])
    example, _mark, mistake = rest.partition(MARKS[code][1])
    parts = {
        "label": 0 < len(getattr(field.label, code)) <= 16,
        "hint": 0 < len(getattr(field.hint, code)) <= 78,
        "rule": len(rule.split()) >= 5,
        "example": example.strip(),
        "mistake": mistake.strip(),
    }
    return [f"{field.help}: {part}" for part, present in parts.items() if not present]


@pytest.mark.parametrize("code", MARKS)
@pytest.mark.parametrize("name", PROFILE.worksheet_files)
def test_every_field_has_three_levels_of_help(name, code):
    set_language(code)
    fields = PROFILE.worksheet(name).fields
    assert [gap for field in fields for gap in lacking(field, code)] == []
    for field in fields:
        assert MARKS[code][1] in field_help(PROFILE, field, 2)
        assert field.name in field_help(PROFILE, field, 3).replace("\\", "")


def test_a_field_without_its_page_is_noticed_and_falls_back_on_marc():
    field = replace(PROFILE.worksheet("book").field("edition"), help="nowhere/edition")
    assert len(lacking(field, "es")) == 3
    assert "250 Edition statement" in field_help(PROFILE, field, 2)


def test_level_three_states_the_rules():
    book = PROFILE.worksheet("book")
    assert "**Validation rule**: Subfields abcde\n" in field_help(PROFILE, book.field("source"), 3)
    assert "Lookup countries" in field_help(PROFILE, book.field("country"), 3)


@pytest.mark.parametrize("code", MARKS)
def test_every_marc_field_has_three_levels(code):
    set_language(code)
    for tag in ("LDR", *all_tags(), "999"):
        assert all(tag in tag_help(tag, level) for level in (1, 2, 3))
    assert "**$b**" in tag_help("245", 2)
    assert "**35-37**" in tag_help("008", 2)


def test_the_shipped_profile_passes_the_checks_that_a_library_s_must():
    vet(Profile(PROFILE.shipped, PROFILE.shipped))
    assert [sheet.fields[0].name for sheet in PROFILE.worksheets_of()] == ["title"] * 14


@pytest.mark.parametrize("name", CODE_LISTS)
def test_every_code_has_three_names_and_can_be_typed(name):
    codes = code_list(name)
    assert len(codes) > 300
    lookup = PROFILE.lookup(name)
    for code in codes.values():
        assert code.en and code.es and code.fr
        assert code.obsolete or lookup.find(code.code).written("en") == code.code
