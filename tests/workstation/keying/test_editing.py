import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import real_marc
from workstation.formats.files import read_file
from workstation.keying.records import make_record, unshown, values_of, worksheet_for
from workstation.profile.shipped import shipped_profile
from workstation.record.marc import Field, Record

PROFILE = shipped_profile()
BOOK = PROFILE.worksheet("book")
IMPORTED = Record.from_lines(
    """001 77
    008 900101t19851984dcua    ob   f000 0 eng c
    020 ## $a 9780306406157 $q (paperback) : $c $5.00
    041 1# $a eng $h spa
    100 1# $6 880-01 $a Smith, John, $c Sir, $d 1900-1980, $e author. $0 http://example.org/n1
    245 14 $a The water $h [microform] = $b El agua / $c by John Smith.
    260 ## $a Washington, D.C. : $b G.P.O., $c 1985.
    300 ## $a 20 p. : $b ill. ; $c 24 cm. + $e 1 map.
    490 1# $a Papers, $x 0028-0836 ; $v 4
    650 #0 $a Water $z Ohio $v Statistics. $0 http://example.org/s1
    500 ## $a Out of order,  with  odd spacing
    651 #7 $a Ohio. $2 fast
    700 1# $a Jones, Mary, $e author.
    700 1# $a Paz, Ana, $e ed.
    700 12 $a Other, Ann. $t Another work.
    852 0# $a DLC $b main $h 551 $i S6 $p 41 $z Signed $x barcode: 3900
    852 ## $h REF 551 $p 42
    880 1# $6 100-01 $a Смит
    949 ## $a local"""
)


def changes(original=IMPORTED, worksheet=BOOK, **typed):
    """The fields that went and those that came, once these values are retyped."""
    record = make_record(PROFILE, worksheet, values_of(worksheet, original) | typed, original)
    kept = [field for field in record.fields if field in original.fields]
    assert kept == [field for field in original.fields if field in record.fields]
    gone = [field.tag for field in original.fields if field not in record.fields]
    return gone, [str(field) for field in record.fields if field not in original.fields]


def test_an_imported_record_is_read_without_its_punctuation():
    values = {name: texts for name, texts in values_of(BOOK, IMPORTED).items() if texts}
    assert values == {
        "title": ["The water"], "subtitle": ["El agua"], "responsibility": ["by John Smith"],
        "authors": ["Smith, John, Sir, 1900-1980", "Jones, Mary"], "contributors": ["Paz, Ana ; editor"],
        "original_language": ["spa"],
        "place": ["Washington, D.C."], "publisher": ["G.P.O."], "year": ["1985"],
        "pages": ["20 p."], "illustrations": ["ill."], "size": ["24 cm."], "series": ["Papers ; 4"],
        "isbn": ["9780306406157 (paperback)"], "language": ["eng"], "country": ["dcu"],
        "descriptors": ["Water -- Ohio -- Statistics", "Ohio"], "notes": ["Out of order,  with  odd spacing"],
        "call_number": ["551 S6"], "inventory": ["41", "42"],
    }  # fmt: skip
    assert [field.tag for field in unshown(BOOK, IMPORTED)] == ["001", "700", "880", "949"]


@pytest.mark.parametrize(
    ("typed", "gone", "came"),
    [
        ({"title": ["Waters"]}, "245", ["245 10 $a Waters $h [microform] = $b El agua / $c by John Smith."]),
        ({"subtitle": []}, "245", ["245 14 $a The water $h [microform] / $c by John Smith."]),
        (
            {"year": ["1986"]},
            "008 260",
            [
                "008 900101t19861984dcua    ob   f000 0 eng c",
                "260 ## $a Washington, D.C. : $b G.P.O., $c 1986.",
            ],
        ),
        ({"isbn": ["843760494X (v. 1)"]}, "020", ["020 ## $a 843760494X $q (v. 1) : $c $5.00"]),
        ({"isbn": ["843760494X"]}, "020", ["020 ## $a 843760494X : $c $5.00"]),
        ({"pages": ["21"]}, "300", ["300 ## $a 21 p. : $b ill. ; $c 24 cm. + $e 1 map."]),
        ({"series": ["Papers ; 5"]}, "490", ["490 1# $a Papers, $x 0028-0836 ; $v 5"]),
        ({"language": ["eng", "fre"]}, "041", ["041 1# $a eng $a fre $h spa"]),
        ({"contributors": ["Paz, Ana ; tr"]}, "700", ["700 1# $a Paz, Ana, $e tr. $4 trl"]),
        (
            {"authors": ["Smyth, John, Sir, 1900-1980", "Jones, Mary"]},
            "100",
            ["100 1# $6 880-01 $a Smyth, John, $c Sir, $d 1900-1980, $e author. $0 http://example.org/n1"],
        ),
        ({"authors": ["Jones, Mary"]}, "100 700", ["100 1# $a Jones, Mary, $e author."]),
        (
            {"authors": []},
            "100 245 700",
            ["245 04 $a The water $h [microform] = $b El agua / $c by John Smith."],
        ),
        (
            {"descriptors": ["Water -- Ohio -- History -- Statistics", "Ohio"]},
            "650",
            ["650 #0 $a Water $z Ohio $x History $v Statistics."],
        ),
        ({"descriptors": ["Lluvia", "Ohio"]}, "650", ["650 #4 $a Lluvia."]),
        (
            {"call_number": ["552 S6"]},
            "852",
            ["852 0# $a DLC $b main $h 552 S6 $p 41 $x barcode: 3900 $z Signed"],
        ),
        ({"inventory": ["41", "42", "43"]}, "", ["852 ## $b main $h 551 S6 $p 43"]),
        ({"inventory": ["42"]}, "852", []),
        ({"inventory": ["41", "99"]}, "852", ["852 ## $h REF 551 $p 99"]),
    ],
)
def test_a_change_touches_only_its_own_fields(typed, gone, came):
    assert changes(**typed) == (gone.split(), came)


def test_reordering_moves_whole_fields():
    record = make_record(PROFILE, BOOK, {"descriptors": ["Ohio", "Water -- Ohio -- Statistics"]}, IMPORTED)
    assert sorted(record.fields) == sorted(IMPORTED.fields)
    assert [field.tag for field in record.all("650", "651")] == ["651", "650"]


def test_a_role_stays_with_its_person_when_another_is_removed():
    original = Record.from_lines("245 00 $a T.\n700 1# $a Paz, Ana, $e editor.\n700 1# $a Ruiz, Luis. $4 trl")
    assert changes(original, contributors=["Ruiz, Luis ; translator"]) == (["700"], [])


def test_an_identifier_goes_when_the_heading_becomes_another():
    original = Record.from_lines("245 00 $a T.\n651 #0 $a Mississippi. $0 sh1")
    assert changes(original, descriptors=["Misissippi"])[1] == ["651 #0 $a Misissippi. $0 sh1"]
    assert changes(original, descriptors=["Mississippi River"])[1] == ["651 #0 $a Mississippi River."]


def test_a_work_entered_under_its_title_stays_so_when_a_name_is_corrected():
    original = Record.from_lines("245 00 $a Essays.\n700 1# $a Smiht, John.")
    assert changes(original, authors=["Smith, John"]) == (["700"], ["700 1# $a Smith, John."])


def test_a_record_without_punctuation_gets_none():
    original = Record.from_lines("LDR 00000nam a2200000 c 4500\n245 00 $a Essays")
    assert changes(original, subtitle=["a selection"]) == (["245"], ["245 00 $a Essays $b a selection"])


def test_one_piece_of_a_citation_is_changed_in_place():
    original = Record.from_lines("245 00 $a T.\n773 0# $t Nature $g Vol. 24, no. 3 (Sept. 1993), p. 235-48")
    article = PROFILE.worksheet("article")
    assert [values_of(article, original)[name] for name in ("volume", "issue", "host_pages")] == [
        ["24"], ["3"], ["235-48"],
    ]  # fmt: skip
    assert changes(original, article, issue=["4"])[1] == [
        "773 0# $t Nature $g Vol. 24, no. 4 (Sept. 1993), p. 235-48"
    ]


def test_a_retyped_host_loses_its_link():
    original = Record.from_lines("245 00 $a T.\n773 0# $t Nature $w 12")
    assert changes(original, PROFILE.worksheet("article"), host_title=["Science"])[1] == ["773 0# $t Science"]


def test_real_records_come_back_untouched_and_take_a_change(tmp_path):
    (tmp_path / "real.mrc").write_bytes(real_marc(400))
    records = [read.record for read in read_file(tmp_path / "real.mrc")]
    assert len(records) == 400
    for original in records:
        worksheet = worksheet_for(PROFILE, original)
        values = values_of(worksheet, original)
        assert make_record(PROFILE, worksheet, values, original) is original
        typed = {"title": ["Changed"], "descriptors": [*values["descriptors"], "Added"]}
        gone, came = changes(original, worksheet, **typed)
        assert gone == ["245"]
        assert came[1:] == ["650 #4 $a Added."]


_TEXTS = st.text(st.sampled_from("aZñ19 .,;:/()[]-$#|\n\x1f\u0301水"), max_size=12)
_WORKSHEETS = st.sampled_from(PROFILE.worksheets_of())


@given(_WORKSHEETS, st.data())
def test_anything_half_typed_makes_a_record(worksheet, data):
    values = {field.name: data.draw(st.lists(_TEXTS, max_size=2)) for field in worksheet.fields}
    for original in (None, IMPORTED):
        record = make_record(PROFILE, worksheet, values, original)
        assert Record.unpack(record.pack()) == record
        assert len(record.value("008")) == 40
        assert len(record.all("100", "110", "111")) <= 1


_TAGS = "008 020 041 100 111 245 260 264 300 490 502 600 650 653 700 773 852 952".split()  # noqa: SIM905
_CONTENTS = st.lists(
    st.sampled_from(["\x1fa", "\x1fb", "\x1fd", "\x1fp", "\x1f4", "\x1f", *" .,(1x"]), max_size=8
)


@given(_WORKSHEETS, st.lists(st.builds(Field, st.sampled_from(_TAGS), _CONTENTS.map("".join)), max_size=8))
def test_a_malformed_record_opens_and_keeps_what_is_not_retyped(worksheet, fields):
    original = Record(fields=tuple(fields))
    assert make_record(PROFILE, worksheet, values_of(worksheet, original), original) is original
    assert changes(original, worksheet, notes=["Added."]) == ([], ["500 ## $a Added."])
    retyped = {name: [text + "z" for text in texts] for name, texts in values_of(worksheet, original).items()}
    record = make_record(PROFILE, worksheet, retyped | {"title": ["New"]}, original)
    assert values_of(worksheet, record)["title"] == ["New"]


@pytest.mark.parametrize(
    ("lines", "typed", "came"),
    [
        (
            "650 #0 $a Soils.\n650 #7 $a Soils. $2 fast",
            {"descriptors": ["Soil", "Soils"]},
            "650 #0 $a Soil.",
        ),
        (
            "610 10 $a Ohio. $t Water Act of 1986.",
            {"descriptors": ["Ohio. Water Act of 1987"]},
            "610 10 $a Ohio. $t Water Act of 1987.",
        ),
        (
            "490 1# $a Reports\n830 #0 $a Reports. $n 5, $p Soils ; $v 7.",
            {"traced_series": ["Reports. 5, Soils ; 8"]},
            "830 #0 $a Reports. $n 5, $p Soils ; $v 8.",
        ),
        (
            "240 10 $a Sinfonies, $n no. 5",
            {"original_title": ["Symphonies"]},
            "240 10 $a Symphonies, $n no. 5",
        ),
        (
            "264 #1 $c 2001.\n300 ## $a 9 pages\n336 ## $a text",
            {"pages": ["19 pages"]},
            "300 ## $a 19 pages",
        ),
        ("260 ## $a Cambridge, Mass.", {"year": ["1990"]}, "260 ## $a Cambridge, Mass., $c 1990."),
        (
            "",
            {"descriptors": ["Lima (Perú) -- Sitio, 1880-1881 -- Mapas"]},
            "651 #4 $a Lima (Perú) $y Sitio, 1880-1881 $v Mapas.",
        ),
    ],
)
def test_retyping_part_of_a_field_keeps_the_rest_as_it_was_coded(lines, typed, came):
    original = Record.from_lines(f"100 1# $a Paz, Ana.\n245 10 $a Soils.\n{lines}".strip())
    assert [line for line in changes(original, **typed)[1] if line[:3] != "008"] == [came]


def test_the_point_of_an_abbreviated_series_is_shown():
    assert values_of(BOOK, Record.from_lines("490 0# $a S. hrg. ; $v 114"))["series"] == ["S. hrg. ; 114"]
