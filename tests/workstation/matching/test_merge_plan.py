from hypothesis import given
from hypothesis import strategies as st

from workstation.matching.alignment import align
from workstation.matching.merge_plan import propose
from workstation.record.copies import copies
from workstation.record.marc import Field, Record

LEFT = Record.from_lines("""
001 a1
100 1# $a Rulfo, Juan.
245 13 $a El llano en llamas.
260 ## $a México : $b FCE, $c 1953.
650 #4 $a Cuentos mexicanos.
852 ## $b Central $p 1
""")
RIGHT = Record.from_lines("""
001 b2
110 2# $a Fondo de Cultura Económica.
245 13 $a El llano en llamas : $b cuentos.
264 #1 $a México : $b Fondo de Cultura Económica, $c 1953.
300 ## $a 170 p.
650 #4 $a Cuentos mexicanos
650 #4 $a Jalisco $v Novela.
852 ## $b Norte $p 2
""")


def test_the_survivor_gains_what_only_the_other_has():
    gained = [RIGHT.first("300"), RIGHT.all("650")[1], RIGHT.first("852")]
    assert propose(LEFT, RIGHT).record() == LEFT.adding(*gained)


def test_an_author_or_a_number_in_another_form_is_not_added_again():
    survivor = LEFT.adding(Field.from_line("020 ## $a 968-16-0207-2"))
    other = Record.from_lines(
        "020 ## $a 9681602072 $q rústica\n700 1# $a Rulfo, J.\n700 1# $a Arreola, J. J."
    )
    assert propose(survivor, other).record() == survivor.adding(other.fields[-1])


def test_fields_can_be_taken_from_the_other():
    merged = propose(LEFT, RIGHT).taking(["245", "264"]).record()
    assert merged.all("245", "260", "264") == RIGHT.all("245", "264")


def test_no_choice_drops_a_copy_or_the_title_or_doubles_the_main_entry():
    for side in ("left", "right", "both", "neither"):
        plan = propose(LEFT, RIGHT)
        for place in range(len(plan.rows)):
            plan = plan.choosing(place, side)
        merged = plan.record()
        assert [copy.inventory for copy in copies(merged)] == ["1", "2"]
        assert len(merged.all("245")) == 1
        assert len(merged.all("100", "110")) <= 1


def test_a_copy_that_arrives_again_is_not_counted_twice():
    record = LEFT.adding(Field.from_line("852 ## $b Sur"))
    assert len(copies(propose(record, record, arriving=True).record())) == 2
    assert [copy.branch for copy in copies(propose(record, record).record())] == ["Central", "Sur", "Sur"]


some_fields = st.lists(st.sampled_from(LEFT.fields + RIGHT.fields), max_size=12).map(tuple)


@given(some_fields, some_fields)
def test_alignment_shows_every_field_once(ours, theirs):
    rows = align(Record(fields=ours), Record(fields=theirs))[1:]
    assert tuple(row.left for row in rows if row.left) == ours
    assert sorted(row.right for row in rows if row.right) == sorted(theirs)
