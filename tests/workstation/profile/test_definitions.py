import json
from pathlib import Path

import pytest

from workstation.errors import AsientoError
from workstation.language import set_language
from workstation.profile import definitions
from workstation.profile.outline import read_definitions
from workstation.resources import data_path

SCHEMA = Path("/usr/share/perl5/auto/share/dist/MARC-Schema/marc-schema.json")
SOURCES = [data_path("marc21", f"{name}.txt") for name in ("fields", "positions", "spanish")]


def test_all_that_marc_schema_knows_is_defined():
    if not SCHEMA.exists():
        pytest.skip("MARC::Schema is not installed")
    for tag, known in json.loads(SCHEMA.read_text())["fields"].items():
        ours = definitions.field_definition(tag)
        if tag != "880":
            assert set(known.get("subfields", ())) <= {*ours.subfields, *ours.obsolete_subfields}, tag


def test_every_name_is_in_spanish():
    read = read_definitions(*SOURCES)
    names = set()
    for field in read["fields"].values():
        names |= {field["name"], *(name for name, _more in field["subfields"].values())}
        names |= {name for title, values, _old in field["indicators"] for name in (title, *values.values())}
    for position in (position for block in read["positions"].values() for position in block.values()):
        names |= {position["name"], *position["values"].values()}
    assert names - set(read["spanish"]) == set()


def test_positions_depend_on_the_material():
    def at(start, *given):
        return next(position for position in definitions.positions(*given) if position.start == start)

    set_language("es")
    assert at(18, "008").meaning("ab  ") == "Ilustraciones, Mapas"
    assert at(15, "008").meaning("sp ") == "España"
    assert at(18, "008", "", "00000nas").meaning("m") == at(1, "006", "s").meaning("m") == "Mensual"
    assert definitions.subfield_name("245", "b") == "Resto del título"


def test_a_line_that_is_not_understood_is_named(tmp_path):
    fields = tmp_path / "fields.txt"
    fields.write_text("245 Title\n  third Something\n")
    with pytest.raises(AsientoError, match=r"fields.txt:2: the line “third Something”"):
        read_definitions(fields, *SOURCES[1:])
