"""MARCXML, MARC-in-JSON and MARCMaker text as they arrive."""

import html
import json

import pytest

from tests.workstation.formats.samples import BOOKS, read, written
from workstation.record.marc import Field


def xml_record(title):
    return (
        '<record><leader>00000nam a2200000 a 4500</leader><datafield tag="245" ind1="0" ind2="0">'
        f'<subfield code="a">{title}</subfield></datafield></record>'
    )


@pytest.mark.parametrize("pack", [str, html.escape, lambda record: f"<![CDATA[{record}]]>"])
def test_records_inside_an_sru_envelope(tmp_path, pack):
    inside = "".join(f"<z:record><z:recordData>{pack(xml_record(t))}</z:recordData></z:record>" for t in "AB")
    outcome = read(tmp_path, f'<z:searchRetrieveResponse xmlns:z="z">{inside}</z:searchRetrieveResponse>')
    assert (outcome.titles, outcome.unreadable) == (["A", "B"], [])


def test_comments_and_deleted_oai_records_are_not_records(tmp_path):
    deleted = '<record><header status="deleted"><identifier>1</identifier></header></record>'
    outcome = read(tmp_path, f"<OAI-PMH><!-- {xml_record('No')} -->{deleted}{xml_record('Sí')}</OAI-PMH>")
    assert (outcome.titles, outcome.unreadable) == (["Sí"], [])
    assert "deleted" in outcome.assumed


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    (tmp_path / "private.txt").write_text("PRIVATE")
    prolog = f'<!DOCTYPE c [<!ENTITY a "LAUGH"><!ENTITY f SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    outcome = read(tmp_path, f"{prolog}<c>{xml_record('&a;')}{xml_record('&f;')}{xml_record('Bien')}</c>")
    assert outcome.titles == ["Bien"]
    assert ["undefined entity" in str(item.reason) for item in outcome.unreadable] == [True, True]


def test_sloppy_xml_is_mended_and_a_broken_record_costs_only_itself(tmp_path):
    records = [xml_record("Q & A\x02&eacute;"), xml_record("<b>x"), xml_record("<i>" * 99), xml_record("Fin")]
    outcome = read(tmp_path, "<collection>\n" + "\n".join(records))
    assert (outcome.titles, outcome.repairs) == (["Q & A é", "Fin"], {"xml-mended"})
    assert [str(item.position) for item in outcome.unreadable] == ["record 2, line 3", "record 3, line 4"]
    assert "deeper than 64" in str(outcome.unreadable[1].reason)


@pytest.mark.parametrize("declared", ["ISO-8859-1", "UTF-8"])
@pytest.mark.parametrize("actual", ["latin-1", "utf-8", "utf-16"])
def test_the_xml_declaration_may_lie(tmp_path, declared, actual):
    text = f'<?xml version="1.0" encoding="{declared}"?>{xml_record("Educación")}'
    assert read(tmp_path, text.encode(actual)).titles == ["Educación"]


@pytest.mark.parametrize("format", ["marcxml", "marcjson", "tinydb", "isis"])
def test_records_are_found_across_blocks(tmp_path, format):
    many = [book.adding(Field.data("500", "  ", [("a", "ñ" * n)])) for n in range(1, 150) for book in BOOKS]
    found = read(tmp_path, written(tmp_path, many, format)[0]).records
    assert [record.fields for record in found] == [record.fields for record in many]


def test_a_control_character_is_reported_by_the_xml_export(tmp_path):
    _data, report = written(tmp_path, [BOOKS[0].adding(Field("500", "  \x1fa\x07"))], "marcxml")
    assert report.altered == 1


@pytest.mark.parametrize(
    "arrange",
    [
        lambda records: "\n".join(map(json.dumps, records)),
        lambda records: json.dumps(records, indent=2, sort_keys=True),
        lambda records: json.dumps({"total": 3, "records": records, "next": None}),
        lambda records: json.dumps({"hits": [{"id": 1, "content": record} for record in records]}),
    ],
)
def test_json_in_its_usual_arrangements(tmp_path, arrange):
    outcome = read(tmp_path, arrange(json.loads(written(tmp_path, BOOKS, "marcjson")[0])))
    assert (outcome.records, outcome.unreadable) == (BOOKS, [])


def test_json_that_nests_without_end_is_refused(tmp_path):
    (item,) = read(tmp_path, '{"a":' * 100_000).items
    assert "deeper than 64" in str(item.reason)


def test_mrk_with_mnemonics_wrapped_lines_and_no_leaders(tmp_path):
    outcome = read(tmp_path, "=245  00$aA{tilde}nos {dollar}5\n  y m{aacute}s {x1}\n\n=245  00$aC:\\dos\n")
    assert outcome.titles == ["Años $5 y más {x1}", "C:\\dos"]
    assert outcome.repairs == {"line-joined", "leader-supplied"}
