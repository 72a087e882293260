import re
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workstation.automaton.patterns import compile_pattern, compile_words
from workstation.automaton.rules import rules
from workstation.automaton.table import REJECT, run
from workstation.errors import AsientoError

LETTERS = "ab1ñ ٣-"
ATOMS = [
    "a",
    "b",
    "1",
    "ñ",
    " ",
    ".",
    r"\d",
    r"\w",
    r"\s",
    r"\W",
    "[a-b]",
    "[^a]",
    r"[\d-]",
    r"[^\W\d]",
    r"\-",
]
COUNTS = ["*", "+", "?", "{2}", "{1,2}", "{,2}", "{2,}", "{0}", "*?"]
PATTERNS = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.one_of(
        st.lists(inner, min_size=2, max_size=3).map("".join),
        st.lists(inner | st.just(""), min_size=2, max_size=3).map(lambda parts: f"({'|'.join(parts)})"),
        st.tuples(inner, st.sampled_from(COUNTS)).map(lambda pair: f"(?:{pair[0]}){pair[1]}"),
    ),
    max_leaves=7,
)
SHORT_TEXTS = ["".join(letters) for length in range(4) for letters in product(LETTERS, repeat=length)]


@settings(max_examples=250)
@given(PATTERNS, st.lists(st.text(LETTERS, min_size=4, max_size=7), max_size=8))
def test_a_table_accepts_what_re_matches(pattern, longer):
    table, expression = compile_pattern(pattern), re.compile(pattern, re.DOTALL)
    texts = SHORT_TEXTS + longer
    assert list(filter(table.accepts, texts)) == list(filter(expression.fullmatch, texts))


@given(PATTERNS)
def test_no_two_states_are_alike(pattern):
    table = compile_pattern(pattern)

    def distinct(pair):
        seen, waiting = set(), [pair]
        while waiting:
            a, b = waiting.pop()
            if (a in table.finals) != (b in table.finals):
                return True
            for (to_a, out_a), (to_b, out_b) in zip(table.rows[a], table.rows[b], strict=True):
                if out_a != out_b:
                    return True
                if (to_a, to_b) not in seen:
                    seen.add((to_a, to_b))
                    waiting.append((to_a, to_b))
        return False

    assert all(map(distinct, combinations(range(len(table.rows)), 2)))


@pytest.mark.parametrize(
    "rule", [r for r in rules("content").values() if "(?<" not in r.pattern], ids=lambda r: r.name
)
@settings(max_examples=8)
@given(data=st.data())
def test_the_shipped_patterns_agree_with_re(rule, data):
    expression = re.compile(rule.pattern, re.DOTALL)
    text = data.draw(st.from_regex(expression, fullmatch=True, alphabet=st.characters(max_codepoint=0xFF)))
    for variant in [
        text,
        *(text[:at] + other + text[at + 1 :] for at in range(len(text)) for other in ("", "7", "x")),
    ]:
        assert rule.table.accepts(variant) == bool(expression.fullmatch(variant))


@pytest.mark.parametrize("family", ["record", "subfields", "content"])
def test_every_shipped_rule_can_fail(family):
    def can_fail(table):
        return len(table.finals) < len(table.rows) or any(output for row in table.rows for _to, output in row)

    assert [name for name, rule in rules(family).items() if not can_fail(rule.table)] == []


def test_the_textbook_pattern_has_four_states():
    assert len(compile_pattern("(a|b)*abb").rows) == 4


def test_a_fault_is_placed_at_its_character():
    table = compile_pattern(r"^\d{4}-\d\d$")
    assert [table.fault(text) for text in ("1967-05", "19x7-05", "1967-0", "1967-055")] == [None, 2, 6, 7]


def test_case_may_be_ignored():
    assert list(filter(compile_pattern("(?i)[a-c]ñ").accepts, ["BÑ", "bñ", "dñ"])) == ["BÑ", "bñ"]


def test_outputs_are_given_on_transitions_and_a_run_can_go_on():
    table = compile_pattern(r"([a-z]|(?<digit>\d))*")
    steps, state = run(table, "a1!2")
    assert [(step.at, step.output) for step in steps] == [(1, "digit"), (2, REJECT), (3, "digit")]
    assert run(table, "z", state) == ([], state)


def test_words_that_a_pattern_does_not_name_pass():
    assert [step.at for step in run(compile_words("(100 | 110)?"), ["100", "245", "110", "100"])[0]] == [2, 3]
    assert [step.at for step in run(compile_words(". $a"), ["#", "$b", "$a"])[0]] == [1]


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("(a", "no pair"), ("a)", "no pair"), ("[a", "stops short"), ("*a", "nothing to repeat"),
        ("[z-a]", "backwards"), ("a{3,1}", "backwards"), ("(?=a)", "look-around"),
        (r"(a)\1", "not supported"), ("(" * 500, "too deep"), ("(a{999}){999}", "too large"),
        ("(){999999999}", "too large"), (".*a.{20}", "too large"),
    ],
)  # fmt: skip
def test_a_pattern_that_cannot_be_used_says_why(pattern, reason):
    with pytest.raises(AsientoError, match=reason):
        compile_pattern(pattern)
