from workstation.automaton.expected import next_indicators, next_subfields, next_tags
from workstation.language import set_language
from workstation.record.marc import Field, Record


def values(choices):
    return [choice.value for choice in choices]


def test_tags_that_are_used_up_or_excluded_are_not_offered():
    assert values(next_tags(Record(), "1")) == ["100", "110", "111", "130"]
    record = Record.from_lines("100 1# $a Rulfo, Juan\n245 10 $a Pedro Páramo\n246 3# $a Páramo")
    assert values(next_tags(record, "1")) == []
    assert values(next_tags(record, "24")) == ["240", "242", "243", "246", "247"]


def test_indicators_are_offered_with_their_names():
    set_language("es")
    assert next_indicators("100", 0) == [
        ("0", "Nombre de pila"),
        ("1", "Apellido"),
        ("3", "Nombre de familia"),
    ]
    assert values(next_indicators("100", 1)) == [" "]
    assert next_indicators("999", 0) == next_indicators("008", 0) == []


def test_subfields_follow_order_and_repetition():
    def offered(line):
        return "".join(values(next_subfields(Field.from_line(line))))

    assert offered("245 10") == "ak68"
    assert offered("245 10 $a Title $b rest $n 1") == "cfghknpsz78"
    assert offered("880 10 $6 245-01 $a 題") == "bcfghknpsz78"
