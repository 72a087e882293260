"""The tagged MARC editor."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from screens.entry.notation import field_of, line_of
from tests.screens.keyboard import key, paste
from tests.support import put, until
from workstation.record.marc import Field, Record
from workstation.store import records

NEW_LINE = "<ctrl+end><enter>"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("650 #4 $a Partos $z Uruguay", "650 #4 $a Partos $z Uruguay"),
        ("650_4$aPartos$zUruguay", "650 #4 $a Partos $z Uruguay"),
        ("650  4 Partos ‡z Uruguay", "650 #4 $a Partos $z Uruguay"),
        ("=650  \\4$aPartos", "650 #4 $a Partos"),
        ("100 1 $a Rulfo", "100 1# $a Rulfo"),
        ("500 La obra cuesta $ 5", "500 ## $a La obra cuesta $ 5"),
        ("500 $a Nota", "500 ## $a Nota"),
        ("245 x9 $a Mal", "245 x9 $a Mal"),
    ],
)
def test_a_line_is_read_as_cataloguers_type_it(typed, meant):
    assert str(field_of(typed)) == meant


VALUES = st.text("ab $‡#é1", min_size=1, max_size=8).filter(str.strip)


@given(st.lists(st.tuples(st.sampled_from("ab9"), VALUES), min_size=1, max_size=1), VALUES)
def test_editing_a_line_keeps_the_subfields_that_were_not_retyped(subfields, other):
    field = Field.data("500", "1 ", [*subfields, ("c", other)])
    assert field_of(line_of(field) + " $5 DLC", field) == field.with_subfields(
        [*field.subfields, ("5", "DLC")]
    )


async def test_one_key_goes_to_the_tags_and_back_on_the_same_record(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(pilot, "La tregua<f4>")
        await until(pilot, "245 03 $a La tregua.")
        await key(pilot, f"{NEW_LINE}100 1# $a Benedetti, Mario.<enter>590 ## $a Cuesta {{dollar}}5.<f4>")
        assert screen.values["authors"] == ["Benedetti, Mario"]
        await key(pilot, "<ctrl+z>")
        assert screen.values["authors"] == []
        await key(pilot, "<ctrl+y><ctrl+s>")
    record = records.get(catalogue, 1).record
    assert [f.tag for f in record.fields if f.tag >= "100"] == [
        "100",
        "245",
        "336",
        "337",
        "338",
        "590",
        "852",
    ]
    assert record.value("590", "a") == "Cuesta $5."


async def test_the_automaton_says_what_may_come_next(entry):
    async with entry("book") as (pilot, screen):
        await key(pilot, f"Partos<f4>{NEW_LINE}24")
        await until(pilot, "246 ")
        assert "245" not in "".join(screen.editor.guide(78))
        await key(pilot, "<ctrl+u><f2>650<enter>")
        await until(pilot, "First indicator")
        await key(pilot, "#<f2>medical<enter> $a Partos ")
        await until(pilot, "$z Geographic")
        assert "$a" not in "".join(screen.editor.guide(78))
        await key(pilot, "<f2>geographic<enter>Uruguay")
        assert screen.editor.row.text == "650 #2 $a Partos $z Uruguay"
        await key(pilot, "<f1>")
        await until(pilot, "level 2 of 3")


async def test_a_fault_holds_the_cursor_on_its_character(entry, catalogue):
    async with entry("book") as (pilot, screen):
        await key(pilot, f"Partos<f4>{NEW_LINE}650 #9 $a Partos.<enter>")
        assert (screen.editor.row.text[:3], screen.editor.line.cursor) == ("650", 5)
        await key(pilot, "<ctrl+home><ctrl+s>")
        assert (screen.editor.row.text[:3], screen.editor.line.cursor) == ("650", 5)
        assert records.count(catalogue) == 0
        await key(pilot, "<delete>4<ctrl+s>")
        assert records.count(catalogue) == 1 and screen.desk.in_tags


@pytest.mark.parametrize("editor", ["", "<f4>"])
async def test_one_key_mends_what_the_live_check_finds(entry, catalogue, editor):
    put(catalogue, "008 990101s1960    uy            000 0 spa d\n245 00 $a La tregua.")
    async with entry(editing=records.get(catalogue, 1)) as (pilot, _screen):
        await key(pilot, editor)
        await until(pilot, "F5")
        await key(pilot, "<f5><ctrl+s>")
    assert records.get(catalogue, 1).record.first("245").indicators == "03"


async def test_the_leader_and_008_open_as_named_positions(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "Partos<f4><ctrl+home><home>" + "<right>" * 9 + "<f2>")
        await until(pilot, "▸ 05    Record status")
        await key(pilot, "cc<escape><down><f2><ctrl+end><shift+tab><shift+tab><f2>portugues<enter>")
        await until(pilot, "por  ")
        await key(pilot, "<ctrl+s>")
    record = records.get(catalogue, 1).record
    assert (record.leader[5:8], record.value("008")[35:], len(record.value("008"))) == ("cam", "por d", 40)


@pytest.mark.parametrize(
    "typing", ["<right><right><right><right><delete>g<enter>", "<right><right><right><right><f2>g<escape>"]
)
async def test_changing_the_type_converts_the_008(entry, catalogue, typing):
    put(catalogue, "008 990101s1960    uy a   j b   f001 1 spa d\n245 00 $a Partos.\n336 ## $a text $b txt")
    async with entry(editing=records.get(catalogue, 1)) as (pilot, _screen):
        await key(pilot, "<f4><ctrl+home><home>" + "<right>" * 6 + typing + "<ctrl+s>")
    record = records.get(catalogue, 1).record
    assert (record.leader[6], record.value("336", "b")) == ("g", "tdi")
    assert record.value("008") == "990101s1960    uy --- j     f    vuspa d"


async def test_pasted_lines_become_fields(entry, catalogue):
    async with entry("book") as (pilot, _screen):
        await key(pilot, "Partos<f4>")
        await paste(pilot, "=500  \\\\$aUna nota\r\nque sigue.\r\n650 #4 $a Gemelos.\r\n")
        await key(pilot, "<ctrl+s>")
    record = records.get(catalogue, 1).record
    assert (record.value("500", "a"), record.value("650", "a")) == ("Una nota que sigue.", "Gemelos.")


async def test_a_long_record_mounts_no_more_widgets_than_a_short_one(entry, catalogue):
    long = Record.from_lines("245 00 $a Actas.").adding(
        *(Field.from_line(f"500 ## $a Nota {n}.") for n in range(600))
    )
    widgets = []
    for stored in list(records.several(catalogue, put(catalogue, "245 00 $a Partos.", long))):
        async with entry(editing=stored) as (pilot, screen):
            await key(pilot, "<f4><ctrl+end>")
            await until(pilot, str(stored.record.fields[-1]))
            widgets.append(len(screen.query("*")))
    assert widgets[0] == widgets[1]
