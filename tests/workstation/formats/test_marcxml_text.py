from io import BytesIO

from hypothesis import example, given, settings
from hypothesis import strategies as st

from workstation.formats.marc.marcxml_text import _all_at_once, _one_by_one
from workstation.formats.output import Output
from workstation.record.marc import Field, Record

ODD = st.text('ab1 &<"\x1f\t\n\x01\uffffñ', max_size=5)
REGULAR = st.lists(st.tuples(st.sampled_from("ab0"), st.text('añ &<>"', max_size=4)), min_size=1, max_size=3)
FIELDS = st.builds(Field, st.sampled_from(["001", "245", "FMT"]), ODD) | st.builds(
    Field.data, st.sampled_from(["008", "245", "650"]), st.sampled_from(["  ", "10", "&0"]), REGULAR
)


@settings(max_examples=500)
@given(st.lists(FIELDS, max_size=4))
@example([Field("001", "a&b"), Field.from_line("245 10 $a <A> $b ñ")])
def test_the_quick_way_writes_what_the_plain_way_does_or_nothing(fields):
    record = Record(fields=tuple(fields))
    assert _all_at_once(record.pack()) in ("", _one_by_one(record, Output(BytesIO(), "utf-8")))


def test_a_regular_record_goes_the_quick_way():
    assert "&lt;A&gt;" in _all_at_once(Record.from_lines("001 1\n245 10 $a <A>").pack())
