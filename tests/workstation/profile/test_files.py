import pytest

from workstation.errors import AsientoError
from workstation.intake.saving import save
from workstation.keying.records import make_record, values_of, worksheet_for
from workstation.keying.typed import problems, settle
from workstation.profile import editing
from workstation.profile.help import field_help
from workstation.settings.profile import change_profile, load_profile
from workstation.store import documents
from workstation.store.catalogue import Catalogue

MAP = """# Our maps.
[worksheet.map]
title = { en = "Map", es = "Mapa" }
leader = "00000nem a2200000 i 4500"
fields = [
    "title",
    "scale",
    "drawer",
    "year",
]
constants = ["336 ## $a cartographic image $2 rdacontent"]

[field.scale]
label = { en = "Scale", es = "Escala" }
marc = "255 $a"
required = true
pattern = "1:[0-9]+"

[field.drawer]
label = "Cajón"
marc = "590 $a"
occurrences = 0
lookup = "drawers"

[lookup.drawers]
entries = [
    { values = ["Norte", "n"] },
    { values = ["s"], translation = "Sur", action = "warn", message = "It is nearly full." },
]
"""


def written(tmp_path, text=MAP, name="map.toml"):
    path = tmp_path / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def test_a_worksheet_is_added_by_profile_alone(asiento, catalogue, tmp_path):
    page = written(tmp_path, "# scale\n\nAs in the margin.\n", "en/map.md")
    assert asiento("profile", "import", written(tmp_path), page).status == 0
    listed = asiento("profile", "list", "--json").json["worksheets"]
    assert [sheet["fields"] for sheet in listed if sheet["name"] == "map"] == [
        ["title", "scale", "drawer", "year"]
    ]
    profile = load_profile(catalogue)
    worksheet = profile.worksheet("map")
    assert field_help(profile, worksheet.field("scale"), 2).startswith("As in the margin.\n")
    values = {"title": ["Montevideo"], "drawer": ["n", "s"], "year": ["1950"]}
    assert [(p.field, p.action) for p in problems(profile, worksheet, values)] == [
        ("scale", "reject"), ("drawer", "warn"),
    ]  # fmt: skip
    refused = save(catalogue, make_record(profile, worksheet, values), worksheet="map")
    assert [finding.code for finding in refused.review.errors] == ["profile-required"]
    record = make_record(profile, worksheet, values | {"scale": ["1:5000"]})
    saved = save(catalogue, record, worksheet="map").saved
    assert [str(field) for field in saved.record.all("255", "336", "590")] == [
        "255 ## $a 1:5000.", "336 ## $a cartographic image $2 rdacontent", "590 ## $a Norte", "590 ## $a Sur",
    ]  # fmt: skip
    assert values_of(worksheet_for(profile, saved.record), saved.record)["drawer"] == ["Norte", "Sur"]


@pytest.mark.parametrize(
    ("right", "wrong", "line", "told"),
    [
        ('label = "Cajón"', "label = Cajón", 20, "not valid TOML"),
        ("required = true", "requird = true", 16, "Is it “required”?"),
        ("required = true", 'required = "yes"', 16, "true or false"),
        ("occurrences = 0", "occurrences = -1", 22, "whole number"),
        ('    "drawer",', '    "drawr",', 8, "Is it “drawer”?"),
        ('    "year",', '    "scale",', 9, "listed twice"),
        ('    "title",\n', "", 5, "needs the field “title”"),
        ("1:[0-9]+", "1:[0-9", 17, "1:[0-9"),
        ('"255 $a"', '"255a"', 15, "Write the place"),
        ('"255 $a"', '"255 $q"', 15, "$q"),
        ('"255 $a"', '"245 $a"\nindicators = "00"', 15, "already written there"),
        ('"255 $a"', '"246 $a"', 13, "indicator #"),
        ('"590 $a"', '"245 $b"', 22, "only one"),
        ('marc = "255 $a"\n', "", 13, "would be lost"),
        ('lookup = "drawers"', 'lookup = "boxes"', 23, "boxes"),
        ("required = true", 'default = "big"', 16, "cannot be the default"),
        ("required = true", "minimum = 3", 16, "A limit goes with"),
        ('action = "warn"', 'action = "shout"', 28, "accept, warn, confirm, reject"),
        ('values = ["s"]', 'values = ["N"]', 28, "another entry"),
        ("nem a2200000 i 4500", "nem", 4, "24 characters"),
        ("336 ## $a", "336 $a", 11, "Write a field"),
        ("[worksheet.map]", "[worksheet.book]", 2, "worksheets/book.toml"),
        ("# Our maps.", "[profile]\nformat = 2", 2, "newer version"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(asiento, catalogue, tmp_path, right, wrong, line, told):
    asiento("profile", "import", written(tmp_path))
    before = load_profile(catalogue).own
    result = asiento("profile", "import", written(tmp_path, MAP.replace(right, wrong)))
    assert result.status == 2
    assert f"map.toml, line {line}: " in result.err and told in result.err
    assert load_profile(catalogue).own == before != {}


def test_a_misnamed_page_of_help_is_refused(asiento, tmp_path):
    page = written(tmp_path, "# title\n\nOurs.\n\n# autors\n\nOurs.\n", "es/bibliographic.md")
    result = asiento("profile", "check", page)
    assert result.status == 2
    assert "line 5" in result.err and "bibliographic/authors" in result.err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(asiento, catalogue, tmp_path, encoding):
    (tmp_path / "map.toml").write_bytes(MAP.replace("\n", "\r\n").encode(encoding))
    assert asiento("profile", "import", tmp_path / "map.toml").status == 0
    assert str(load_profile(catalogue).worksheet("map").field("drawer").label) == "Cajón"


def test_only_changes_are_stored(asiento, catalogue, tmp_path):
    folder = tmp_path / "profile"
    assert asiento("profile", "export", folder).status == 0
    assert asiento("profile", "import", folder).status == 0
    assert load_profile(catalogue).own == {}
    common = folder / "worksheets" / "bibliographic.toml"
    common.write_text(common.read_text().replace("[field.year]", "[field.year]\nrequired = true"))
    assert asiento("profile", "check", folder).status == 0
    assert load_profile(catalogue).own == {}
    asiento("profile", "import", folder)
    profile = load_profile(catalogue)
    assert list(profile.own["worksheets/bibliographic.toml"]["field"]) == ["year"]
    assert profile.worksheet("thesis").field("year").required


def test_a_profile_travels_whole_to_another_catalogue(asiento, catalogue, tmp_path):
    page = written(tmp_path, "# title\n\nNuestra regla.\n", "es/bibliographic.md")
    asiento("profile", "import", written(tmp_path), page)
    change_profile(catalogue, lambda profile: editing.with_default(profile, "language", "spa"))
    change_profile(catalogue, lambda profile: editing.with_shortcut(profile, "publisher", "f", 'El "Fondo"'))
    change_profile(catalogue, lambda profile: editing.without_shortcut(profile, "source", "1"))
    change_profile(catalogue, lambda profile: editing.with_entry(profile, "forms", None, {"values": ["CD"]}))
    asiento("profile", "export", tmp_path / "out")
    assert (tmp_path / "out" / "worksheets" / "map.toml").read_text() == MAP
    other = tmp_path / "other.asiento"
    assert asiento("--catalogue", other, "profile", "import", tmp_path / "out").status == 0

    def rules(opened):
        own = load_profile(opened).own
        return {name: {key: part for key, part in own[name].items() if key != "file"} for name in own}

    with Catalogue.open(other) as opened:
        assert rules(opened) == rules(catalogue)
        assert len(rules(opened)) == 4


def test_export_keeps_files_that_were_edited(asiento, tmp_path):
    mine = written(tmp_path, "# mine\n", "out/lookups.toml")
    assert asiento("profile", "export", mine.parent).status == 2
    assert [path.name for path in mine.parent.iterdir()] == ["lookups.toml"]
    assert asiento("profile", "export", mine.parent, "--overwrite").status == 0
    assert "[lookup.countries]" in mine.read_text()


def test_replace_and_reset(asiento, catalogue, tmp_path):
    asiento("profile", "import", written(tmp_path))
    defaults = written(tmp_path, '[defaults]\ncountry = "uy"\n', "library.toml")
    asiento("profile", "import", defaults)
    assert len(load_profile(catalogue).own) == 2
    asiento("profile", "import", defaults, "--replace")
    assert asiento("profile", "reset").status == 2
    assert list(load_profile(catalogue).own) == ["library.toml"]
    assert asiento("profile", "reset", "--yes").status == 0
    assert load_profile(catalogue).own == {}


def test_a_table_is_given_to_a_field_and_taken_away(catalogue):
    publisher = load_profile(catalogue).worksheet("book").field("publisher")
    change_profile(catalogue, lambda profile: editing.with_new_lookup(profile, publisher))
    entry = {"values": ["Siglo XXI", "s21"]}
    profile = change_profile(catalogue, lambda profile: editing.with_entry(profile, "publisher", None, entry))
    assert settle(profile, profile.worksheet("report").field("publisher"), "S21").value == "Siglo XXI"
    with pytest.raises(AsientoError, match="meanwhile"):
        change_profile(
            catalogue, lambda profile: editing.with_entry(profile, "publisher", {"values": ["x"]}, None)
        )
    assert (
        change_profile(catalogue, lambda profile: editing.without_lookup_changes(profile, "publisher")).own
        == {}
    )


def test_a_profile_stored_by_a_newer_version_is_refused(catalogue):
    with documents.editing(catalogue, "profile") as database:
        database.table("files").insert({"name": "library.toml", "format": 99, "content": {}})
    with pytest.raises(AsientoError, match="newer version"):
        load_profile(catalogue)
