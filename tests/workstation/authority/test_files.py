"""Loading, writing and printing the authority file."""

import subprocess

import pytest
from openpyxl import Workbook
from rdflib import SKOS, Graph, Literal

from tests.authority_support import establish
from tests.support import judge, shared
from workstation.authority import display, queue, worksheets
from workstation.authority.validation import resolve
from workstation.intake.authority_files import export_authorities, import_authorities
from workstation.resources import data_path
from workstation.store.authority import authorities
from workstation.store.catalogue import Catalogue

THREE = ["Educación cívica", "Cárdenas, Lázaro", "México -- Historia"]


def texts(catalogue):
    return [authority.text for authority in authorities.every(catalogue)]


@pytest.fixture
def lc(catalogue):
    path = shared("data", "authorities", "lc-100.mrc")
    assert import_authorities(catalogue, path).added == 100
    return path


@pytest.fixture
def other(tmp_path):
    with Catalogue.open(tmp_path / "other.asiento") as opened:
        yield opened


@pytest.mark.parametrize("ending", [".mrc", ".xml", ".mrk"])
def test_the_library_of_congress_file_comes_back_byte_for_byte(catalogue, lc, other, tmp_path, ending):
    between, back = tmp_path / f"between{ending}", tmp_path / "back.mrc"
    export_authorities(catalogue, between)
    import_authorities(other, between)
    export_authorities(other, back)
    assert back.read_bytes() == lc.read_bytes()


def test_every_see_from_of_that_file_leads_to_its_heading(catalogue, lc):
    checked = 0
    for authority in authorities.every(catalogue):
        assert worksheets.edited(catalogue, authority, {}).authority == authority
        for form in authority.forms("see"):
            found = resolve(catalogue, form.text, "650")
            assert authority.text in (found.text, *found.choices), form.text
            checked += 1
    assert checked == 237


def test_loading_again_changes_nothing_and_a_newer_record_replaces_its_own(catalogue, lc, tmp_path):
    assert import_authorities(catalogue, lc).unchanged == 100
    (tmp_path / "new.mrc").write_bytes(lc.read_bytes().replace(b"Cashin, Bonnie\x1e", b"Cashin, Connie\x1e"))
    loaded = import_authorities(catalogue, tmp_path / "new.mrc")
    assert (loaded.updated, loaded.added, "Cashin, Connie" in texts(catalogue)) == (1, 0, True)


def test_yaz_reads_the_records_made_here(library, tmp_path):
    establish(library, "Mistral, G. (Gabriela), 1889-1957", "person", see="Godoy, Lucila", thesaurus="lemb")
    export_authorities(library, tmp_path / "a.mrc")
    dump = subprocess.run([judge("yaz-marcdump"), tmp_path / "a.mrc"], capture_output=True, text=True)
    assert (dump.returncode, dump.stderr) == (0, "")
    assert "040    $f lemb\n100 1  $a Mistral, G. $q (Gabriela), $d 1889-1957\n400 1  $a Godoy" in dump.stdout


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Educación cívica\nCárdenas, Lázaro\nMéxico -- Historia\n", "utf-8"),
        ('Descriptor\r\nEducación cívica\r\n"Cárdenas, Lázaro"\r\n\r\nMéxico--Historia.', "utf-8-sig"),
        ("Término;\nEducación cívica;\nCárdenas, Lázaro;\nMéxico -- Historia;\n", "cp1252"),
        ('# 2024\ndescriptor, UP\nEducación cívica, Civismo\n"Cárdenas, Lázaro"\nMéxico--Historia', "utf-8"),
        ('"Educación\ncívica"\nCárdenas, Lázaro\nMéxico -- Historia\n', "utf-8"),
        ("1\tEducación cívica\n2\tCárdenas, Lázaro\n3\tMéxico -- Historia\n", "utf-16"),
        (
            'Lista de 2024,\nid,heading\n1,Educación cívica\n2,"Cárdenas, Lázaro"\n3,México -- Historia',
            "utf-8",
        ),
    ],
)
def test_a_list_loads_however_it_was_saved(catalogue, tmp_path, text, encoding):
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    import_authorities(catalogue, tmp_path / "list.csv")
    assert texts(catalogue) == THREE


def test_a_word_that_could_name_a_column_is_a_descriptor_further_down(catalogue, asiento, tmp_path):
    (tmp_path / "list.csv").write_text("Materia\nEnergía\nNombres\n")
    asiento("authority", "import", tmp_path / "list.csv", "--header-row", "0")
    assert texts(catalogue) == ["Materia", "Energía", "Nombres"]
    (tmp_path / "list.csv").write_text("Agua\nAutores\nSuelos\n")
    assert asiento("authority", "import", tmp_path / "list.csv", "--json").json["added"] == 3


def test_a_workbook_with_references(catalogue, asiento, tmp_path):
    book = Workbook()
    for row in (
        ["Descriptor", "Tipo", "UP", "TG", "USE", "NA", "Inglés", "Revisó"],
        ["Patatas", "", "Papas; Papa", "Cultivos", "", "El tubérculo; no la planta.", "Potatoes", "x"],
        ["Cultivos"],
        ["Turmas", "", "", "", "Patatas"],
        ["Perú", "lugar"],
        ["Quién", "animal"],
    ):
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    loaded = asiento("authority", "import", tmp_path / "list.xlsx")
    assert loaded.status == 1
    assert "row 6: “animal” is not one of" in loaded.err
    assert "were not read: Revisó" in loaded.err
    assert display.parts(catalogue, queue.named(catalogue, "Patatas")) == {
        "scope": ["El tubérculo; no la planta."],
        "see": ["Papas", "Papa", "Turmas"],
        "equivalent": ["en: Potatoes"],
        "broader": ["Cultivos"],
    }
    assert resolve(catalogue, "peru", "650").field.tag == "651"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "is empty"),
        (b"---\n...\n", "no authority record"),
        (data_path("sample", "records.mrk").read_bytes(), "bibliographic record"),
        (b"@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n<a> skos:prefLabel", "not valid SKOS"),
    ],
    ids=["empty", "no-letters", "bibliographic", "cut-short"],
)
def test_a_wrong_file_is_refused_with_its_cause(catalogue, asiento, tmp_path, content, reason):
    (tmp_path / "wrong").write_bytes(content)
    refused = asiento("authority", "import", tmp_path / "wrong")
    assert (refused.status, authorities.count(catalogue)) == (2, 0)
    assert reason in refused.err


@pytest.mark.parametrize("ending", [".ttl", ".rdf", ".nt"])
def test_skos_goes_out_and_comes_back(library, other, tmp_path, ending):
    path = tmp_path / f"terms{ending}"
    export_authorities(library, path, label_language="es")
    graph = Graph().parse(path)
    potatoes = graph.value(None, SKOS.prefLabel, Literal("Potatoes", "en"))
    assert (potatoes, SKOS.altLabel, Literal("Papas", "es")) in graph
    assert (None, SKOS.narrower, potatoes) in graph
    import_authorities(other, path, label_language="es")

    def described(catalogue):
        return {
            (a.kind, a.text, name, text)
            for a in authorities.every(catalogue)
            if a.status == "established" and a.kind != "subdivision"
            for name, said in {"heading": [""], **display.parts(catalogue, a)}.items()
            for text in said
            if name != "subdivision"
        }

    assert described(other) == described(library)


def test_the_printed_thesaurus_and_its_kin(library, asiento):
    def printed(*arguments):
        return " ".join(asiento("authority", "print", *arguments).out.split())

    assert "Papas USE Iglesia Católica USE Patatas Patatas UF Papas EQ en: Potatoes BT Cultivos" in printed()
    assert "Coca Cocaína Computación" in printed("index", "--kind", "topic")
    assert "Ciencia . Biología . . Ecología" in printed("tree")
    assert "150 ## $a Cocaína 550 ## $a Coca" in printed("coded", "--kind", "topic")
    asiento("authority", "rename", "Libros", "Libro", "--apply")
    asiento("authority", "delete", "Esclavitud")
    additions, _, rest = printed("changes", "--kind", "topic").rpartition(" Changes Date")
    assert "Patatas established" in additions
    assert "Libro was Libros; +UF Libros" in rest.partition("Deletions")[0]
    assert "Esclavitud" in rest.partition("Deletions")[2]
    assert "Additions None. Changes None. Deletions None." in printed("changes", "--to", "2001-01-01")
    assert asiento("authority", "print", "changes", "--from", "ayer").status == 2


@pytest.mark.parametrize("syntax", ["turtle", "xml", "nt"])
def test_skos_xl_labels_are_labels(other, tmp_path, syntax):
    turtle = """
        @prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/> .
        @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
        :c1 a skos:Concept ; xl:prefLabel :l1 ; xl:altLabel [ xl:literalForm "Patatas"@es ] .
        :c1 skos:broader :c2 .
        :l1 a xl:Label ; xl:literalForm "Papas"@es .
        :c2 skos:prefLabel "Tubérculos"@es ; xl:prefLabel [ xl:literalForm "Tubérculos"@es ] ."""
    Graph().parse(data=turtle).serialize(tmp_path / "terms", format=syntax, encoding="utf-8")
    loaded = import_authorities(other, tmp_path / "terms", label_language="es")
    assert (loaded.added, loaded.refused) == (2, 0)
    forms = {
        (form.relation, form.text) for a in authorities.every(other) for form in a.forms("see", "broader")
    }
    assert forms == {("see", "Patatas"), ("broader", "Tubérculos")}
