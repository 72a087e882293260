from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from workstation.record.wrapping import line_starts, wrapped

TEXTS = st.text("ab  日n\u0303-:", max_size=60)


@given(TEXTS, st.integers(3, 20))
def test_a_text_being_edited_keeps_every_character_within_the_width(text, width):
    lines = [text[start:end] for start, end in pairwise((*line_starts(text, width), len(text)))]
    assert all(lines) or not text
    assert all(cell_len(line) <= width for line in lines)


@given(st.text("ab  日-:", max_size=60), st.integers(6, 20))
def test_wrapping_loses_only_spaces(text, width):
    lines = wrapped(text, width, 2, 4)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(cell_len(line) <= width for line in lines)


def test_wide_letters_fill_a_line_at_two_cells_each():
    assert wrapped("源氏物語の研究", 8) == ["源氏物語", "の研究"]


def test_no_line_begins_with_a_sign_of_isbd():
    assert wrapped("Pedro Páramo : novela", 12, 0, 2) == ["Pedro", "  Páramo :", "  novela"]


def test_a_long_word_is_cut_after_a_hyphen_or_left_whole():
    assert wrapped("C13.44-1977b", 10) == ["C13.44-", "1977b"]
    assert wrapped("en https://example.org/x", 10, whole_words=True) == ["en", "https://example.org/x"]
