import pytest
from hypothesis import given
from hypothesis import strategies as st

from screens.form.line import EDITS, Line

TEXTS = st.text("ab 日n\u0303", max_size=60)


@given(TEXTS, st.lists(st.sampled_from(sorted(EDITS)), max_size=20))
def test_the_cursor_stays_in_the_text(text, keys):
    line = Line.of(text)
    for key in keys:
        line = EDITS[key](line)
        assert 0 <= line.span[0] <= line.cursor <= line.span[1] <= len(line.text)


def test_a_letter_goes_with_the_accent_stored_after_it():
    assert EDITS["backspace"](Line.of("an\u0303")).text == "a"
    assert EDITS["right"](Line("n\u0303o", 0)).cursor == 2


def test_a_word_is_erased_with_the_space_after_it():
    assert EDITS["ctrl+w"](Line.of("Rulfo, Juan ")).text == "Rulfo, "


@pytest.mark.parametrize(
    ("keys", "typed_over"),
    [
        ("shift+left shift+left", "Rulfo, Ju#"),
        ("ctrl+shift+left", "Rulfo, #"),
        ("shift+home shift+right", "R#"),
        ("home ctrl+shift+right", "# Juan"),
        ("ctrl+a", "#"),
        ("ctrl+a left", "#Rulfo, Juan"),
        ("shift+home right", "Rulfo, Juan#"),
        ("ctrl+shift+left backspace", "Rulfo, #"),
        ("home ctrl+delete", "# Juan"),
        ("ctrl+x", "Rulfo, Juan#"),
    ],
)
def test_a_selection_behaves_as_in_windows(keys, typed_over):
    line = Line.of("Rulfo, Juan")
    for key in keys.split():
        line = EDITS[key](line)
    assert line.inserting("#").text == typed_over
