import subprocess
import sys
from shutil import copytree

import pytest

from benchmarks import checks
from tests.support import ROOT, judge, real_marc


@pytest.fixture
def real_file(tmp_path):
    path = tmp_path / "real.mrc"
    path.write_bytes(real_marc(400))
    return path


def test_what_marclint_says_of_structure_is_found_too(real_file):
    judge("marclint")
    records = checks.records_of(real_file)
    real_file.write_bytes(
        real_file.read_bytes().replace(b"\x1e 0\x1fa", b"\x1e 9\x1fa").replace(b"\x1fz", b"\x1f!")
    )
    assert checks.records_of(real_file) != records
    kinds = {
        name: (made, found)
        for name, made, found, _why in checks.against_marclint(real_file, checks.records_of(real_file))
    }
    assert kinds["indicator value"][0] == kinds["indicator value"][1] > 100
    assert kinds["subfield code"][1] > 100


def test_planted_faults_are_found(real_file):
    if not checks.SCHEMA.exists():
        pytest.skip("MARC::Schema is not installed")
    made, found, passed = checks.planted(checks.records_of(real_file))
    assert found["leader"] == found["country or language"] == made["leader"] == 400
    # The planter's definitions are older than ours, so some of what it plants is right today.
    newer = (
        "856",
        "008/21",
        "490 $y",
        "490 $z",
        "041 $3",
        "082 $",
        "533 $y",
        "245 $z",
        "506 $",
        "060 $6",
        "070 $6",
        "810 $y",
        "830 $y",
        "77",
        "78",
    )
    assert [what for what in passed if not what.startswith(newer) and not what.endswith("$7")] == []


def test_a_rule_changes_without_python(tmp_path):
    data = copytree(ROOT / "data", tmp_path / "data", ignore=lambda _folder, _names: ["fonts", "sample"])
    fields, rules = data / "marc21" / "fields.txt", data / "patterns" / "content.toml"
    fields.write_text(fields.read_text() + "\n123 Shelf colour\n  $a Colour\n")
    rules.write_text(
        rules.read_text()
        + '[rule.colour]\ncode = "colour"\nwhere = "123$a"\npattern = "red|blue"\nen = "a colour"\n'
    )
    program = f"""
import pathlib, workstation.resources as resources
resources.data_path = lambda *parts: pathlib.Path({str(data)!r}, *parts)
from workstation.checks.record import check_field, Field
for line in ("123 ## $a red", "123 ## $a green", "123 ## $b red"):
    print([found.code for found in check_field(Field.from_line(line))])
"""
    environment = {"XDG_CACHE_HOME": str(tmp_path), "PYTHONPATH": str(ROOT)}
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, env=environment)
    assert ran.stdout.splitlines() == ["[]", "['colour']", "['subfield-invalid']"], ran.stderr
