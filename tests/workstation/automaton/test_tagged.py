from workstation.automaton.tagged import scan

GOOD = "245> 10 $a Pedro Páramo>\nFIN>\n"


def scanned(text):
    return list(scan(text.splitlines(keepends=True)))


def test_fields_may_share_a_line_or_wrap():
    (record,) = scanned(
        "F1> 1967> PAIS> ag>\r\n260> 0b $a Buenos\r\n Aires $b Sudamericana\r\n$c 1967>\r\nFIN>\r\n\x1a"
    )
    assert [(field.tag, field.line, field.text) for field in record.fields[:2]] == [
        ("F1", 1, "1967"),
        ("PAIS", 1, "ag"),
    ]
    assert record.fields[2][3:] == ("0 ", (("a", "Buenos Aires"), ("b", "Sudamericana"), ("c", "1967")))
    assert record.faults == ()


def test_a_price_is_not_a_subfield():
    (record,) = scanned("020> bb $c US$25.00 $q rústica>\nFIN>")
    assert record.fields[0].subfields == (("c", "US$25.00"), ("q", "rústica"))


def test_a_fault_stays_in_its_record():
    stray, unclosed, good = scanned(
        f"no tag here\n100> 10 $a Rulfo>\nFIN>\n245> 10 $a El llano\nFIN>\n{GOOD}"
    )
    assert [str(fault) for fault in stray.faults] == ["Line 1: found “no tag here”; expected a tag and >."]
    assert [field.tag for field in stray.fields] == ["100"]
    assert [str(fault) for fault in unclosed.faults] == ["Line 4: field 245 has no closing >."]
    assert (good.line, good.faults, good.text) == (6, (), GOOD.strip())


def test_a_file_cut_short_says_so():
    assert "no closing" in str(scanned(f"{GOOD}245> 10 $a El lla")[1].faults[0])
    assert "before the record's FIN" in str(scanned(f"{GOOD}245> 10 $a El llano>")[1].faults[0])
    assert len(scanned(f"{GOOD}\n\n")) == 1
