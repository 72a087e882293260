from hypothesis import given
from hypothesis import strategies as st

from screens.form.line import EDITS, Line

TEXTS = st.text("ab 日n\u0303", max_size=60)


@given(TEXTS, st.lists(st.sampled_from(sorted(EDITS)), max_size=20))
def test_the_cursor_stays_in_the_text(text, keys):
    line = Line.of(text)
    for key in keys:
        line = EDITS[key](line)
        assert 0 <= line.cursor <= len(line.text)


def test_a_letter_goes_with_the_accent_stored_after_it():
    assert EDITS["backspace"](Line.of("an\u0303")).text == "a"
    assert EDITS["right"](Line("n\u0303o", 0)).cursor == 2


def test_a_word_is_erased_with_the_space_after_it():
    assert EDITS["ctrl+w"](Line.of("Rulfo, Juan ")).text == "Rulfo, "
