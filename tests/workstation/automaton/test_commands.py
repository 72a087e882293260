import subprocess

import pytest

from tests.support import judge, put
from workstation.automaton.drawing import table_lines
from workstation.automaton.named import named_tables

WARD = """
001 001943
008 830826s1974    xxu           000 0 eng d
100 1# $a Ward, Robert Edward, $d 1916-
245 14 $a The allied occupation of Japan, 1945-1952 / $c Robert E. Ward.
650 #0 $a Reconstruction $z Japan.
651 #0 $a Japan $x History.
655 #4 $a Bibliographies.
"""


def test_every_shipped_table_compiles_under_its_own_name():
    tables = list(named_tables())
    assert len({named.name for named in tables}) == len(tables) > 400
    assert all(len(list(table_lines(named.make()))) > 3 for named in tables)


def test_a_table_is_printed_with_states_inputs_and_outputs(asiento):
    rows = [line.split() for line in asiento("automaton", "table", "245").out.splitlines()]
    assert rows[3:5] == [["0", "0", "1", "1"], ["other", "1", "indicator-invalid"]]
    assert "245" in asiento("automaton").out
    assert asiento("automaton", "table", "nothing").status == 2


@pytest.mark.parametrize("name", [["245"], ["tagged"], ['["\\\\]+', "--pattern"]])
def test_graphviz_reads_the_drawing(asiento, name):
    drawn = subprocess.run(
        [judge("dot"), "-Tplain"],
        input=asiento("automaton", "dot", *name).out,
        text=True,
        capture_output=True,
    )
    assert (drawn.returncode, drawn.stderr) == (0, "")
    assert "doublecircle" in drawn.stdout


def test_a_text_is_run_through_one_table(asiento):
    assert asiento("automaton", "run", "245", "10 $a $b").status == 0
    wrong = asiento("automaton", "run", "245", "10 $a $q")
    assert (wrong.status, "$q/subfield-invalid" in wrong.out) == (1, True)


def test_a_trace_shows_where_a_record_fails(asiento, catalogue):
    put(catalogue, WARD.replace("245 14", "245 74"))
    out = asiento("automaton", "trace", 1).out
    assert "245: 0 ─7/indicator-invalid→ 1 ─4→ 2* ─$a,$c→ 2*" in out
    assert ">> error: The first indicator" in out


def test_a_fixed_width_line_cuts_each_value_at_its_width(asiento, catalogue, tmp_path):
    put(catalogue, WARD)
    operators = tmp_path / "operators.txt"
    operators.write_text(
        "# A short list\n001,035$a write 0 6\n1XX$a write 7 26\n245$a write 34 29\n", "utf-16"
    )
    line = "001943 Ward, Robert Edward        The allied occupation of Japa\n"
    assert asiento("extract", "--operators", operators).out == line
    assert asiento("extract", "001:6", "1xxa:26", "245a@34:29").out == line


def test_delimited_lines_join_repeats_and_honour_skip(asiento, catalogue, tmp_path):
    put(catalogue, WARD, "245 00 $a =1+1, or two")
    out = asiento("extract", "NUM", "008/07-10", "6XX", "655 skip", "--query", "ward").out
    assert out == "1\t1974\tReconstruction -- Japan; Japan -- History\n"
    asiento("extract", "245a", "NUM", "--header", "-o", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().splitlines()[::2] == ["245a,NUM", '"\'=1+1, or two",2']


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ([], "at least one"),
        (["title"], "not a field"),
        (["245a:9", "100"], "every field"),
        (["245a:9", "100@5:3"], "runs into"),
    ],
)
def test_operators_that_make_no_line_are_refused(asiento, catalogue, fields, reason):
    result = asiento("extract", *fields)
    assert (result.status, reason in result.err) == (2, True)
