"""`ñ`, `+` and `#` tell headings apart, searches forgive them, and folding rewrites nothing by itself."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.authority_support import catalogued, establish, lines
from tests.workstation.store.test_released import thaw
from workstation.authority import queue
from workstation.authority.lookalikes import lookalikes
from workstation.authority.validation import complete, resolve
from workstation.record.heading_keys import plain_key, term_key
from workstation.record.text import fold
from workstation.search.narrowing import completions
from workstation.store.catalogue import Catalogue

C, CPP, CSHARP = (f"{name} (Computer program language)" for name in ("C", "C++", "C#"))


def subjects(catalogue, *texts):
    catalogued(catalogue, *(f"650 #4 $a {text}" for text in texts))


def read(catalogue, count):
    return [" ".join(lines(catalogue, number))[10:] for number in range(1, count + 1)]


@given(st.text("nNñÑá+#♯ -'.\u0303c1"))
def test_a_key_is_the_folded_text_and_what_distinguishes_it(text):
    assert plain_key(term_key(text)) == fold(text)
    assert term_key(unicodedata.normalize("NFD", text)) == term_key(text)


@pytest.mark.parametrize("texts", [("Pena", "Peña"), ("Peña", "Pena"), (C, CPP, CSHARP), (CSHARP, C, CPP)])
def test_they_are_counted_browsed_queued_and_renamed_apart(catalogue, asiento, texts):
    subjects(catalogue, *texts)
    each_once = dict.fromkeys(texts, 1)
    assert {e.text: e.uses for e in queue.waiting(catalogue)} == each_once
    browsed = asiento("browse", "descriptor", "--json").json["entries"]
    assert {e["text"]: e["records"] for e in browsed} == each_once
    assert {s.text: s.uses for s in complete(catalogue, texts[0][0], "650")} == each_once
    done = asiento("authority", "rename", texts[0], "Castigo", "--spelling", "*", "--apply", "--json").json
    assert (done["spellings"], read(catalogue, len(texts))) == ([], ["Castigo", *texts[1:]])
    assert {e.text for e in queue.waiting(catalogue)} == set(texts[1:])
    assert asiento("verify", "--json").json["problems"] == []


@pytest.mark.parametrize(("one", "other"), [("Papa", "Papá"), ("Inglés", "Ingles"), ("Ingles", "Inglés")])
def test_another_accent_is_set_apart_and_changes_only_if_taken(catalogue, asiento, one, other):
    subjects(catalogue, other, other, one, one.upper())
    shown = asiento("authority", "rename", one, "Nuevo")
    assert (f"{other}: 2 records, left alone" in shown.out, "--spelling" in shown.err) == (True, True)
    done = asiento("authority", "rename", one, "Nuevo", "--apply", "--json").json
    assert read(catalogue, 4) == [other, other, "Nuevo", "Nuevo"]
    assert asiento("browse", "descriptor", other, "--json").json["entries"][0]["text"] == other
    asiento("undo", done["change"])
    done = asiento("authority", "rename", one, "Nuevo", "--spelling", other, "--apply", "--json").json
    assert done["spellings"] == [{"text": other, "records": 2, "taken": True}]
    assert read(catalogue, 4) == ["Nuevo"] * 4


@pytest.mark.parametrize(
    "command",
    [
        ["authority", "merge", "Papa", "--into", "Patatas"],
        ["authority", "reject", "Papa", "--remove"],
        ["change", "delete", "descriptor", "Papa"],
        ["change", "replace", "650$a", "pap*a", "Patatas"],
    ],
)
def test_no_change_reaches_a_spelling_that_was_not_taken(catalogue, asiento, command):
    subjects(catalogue, "Papa", "Papá", "Patatas")
    done = asiento(*command, "--apply", "--json").json
    assert (done["records"], read(catalogue, 2)[1]) == (1, "Papá")
    assert done["spellings"] == [{"text": "Papá", "records": 1, "taken": False}]
    asiento("undo", done["change"])
    assert asiento(*command, "--spelling", "papá", "--apply", "--json").json["records"] == 2


@pytest.mark.parametrize(
    ("search", "options", "changed"),
    [
        ("descriptor = Pena", (), [1, 3]),
        ("peña", (), [2, 3]),
        ("pena", ("--spelling", "Peña"), [1, 2, 3]),
        ("pena OR peña", (), [1, 2, 3]),
        ("año > 0 OR NOT año > 0", (), [1, 2, 3, 4]),
    ],
)
def test_what_a_search_finds_only_once_folded_is_set_apart(catalogue, asiento, search, options, changed):
    subjects(catalogue, "Pena", "Peña", "Peña $x Pena", "Ano")
    shown = asiento("change", "add", "note", "Revisado", search, *options, "--apply").out
    assert [n for n in range(1, 5) if "Revisado" in " ".join(lines(catalogue, n))] == changed
    assert ("left alone" in shown) == (len(changed) == 2)


def test_a_global_change_leaves_the_signs_and_the_enye(catalogue, asiento):
    subjects(catalogue, C, CPP, CSHARP, "Pena", "Peña")
    for old in ("C (*", "Pena"):
        asiento("change", "replace", "descriptor", old, "Otro", "--apply")
    assert read(catalogue, 5) == ["Otro", CPP, CSHARP, "Otro", "Peña"]


@pytest.mark.parametrize("held", ["Papá", "Peña"])
def test_a_heading_is_not_renamed_under_another_spelling_but_is_shown(catalogue, asiento, held):
    subjects(catalogue, held)
    refused = asiento("authority", "rename", fold(held), "Nuevo", "--apply")
    assert (f"Did you mean “{held}”?" in refused.err, read(catalogue, 1)) == (True, [held])
    assert asiento("authority", "show", fold(held), "--json").json["text"] == held


@pytest.mark.parametrize(("wrong", "right"), [("Espana", "España"), ("Mexico", "México")])
def test_a_misspelling_is_merged_on_request(catalogue, asiento, wrong, right):
    subjects(catalogue, wrong, wrong, right)
    done = asiento("authority", "merge", wrong, "--into", right, "--apply", "--json").json
    assert (done["spellings"], read(catalogue, 3)) == ([], [right] * 3)
    assert resolve(catalogue, wrong, "650").text == right


@pytest.mark.parametrize("pair", [("Pena", "Peña"), ("Papa", "Papá"), ("Ingles", "Inglés"), (C, CPP)])
@pytest.mark.parametrize("way", [1, -1])
def test_keying_and_the_corrector_only_offer_the_other_word(catalogue, asiento, pair, way):
    established, typed = pair[::way]
    establish(catalogue, established)
    establish(catalogue, "Agua", subdivision=established)
    keyed = resolve(catalogue, typed, "650")
    assert (keyed.status, keyed.text, keyed.near[0]) == ("unknown", typed, established)
    assert resolve(catalogue, f"Agua -- {typed}", "650").text == f"Agua -- {typed}"
    subjects(catalogue, typed)
    report = asiento("authority", "correct", "--apply", "--json").json
    assert (report["candidates"], read(catalogue, 1)) == ({typed: [established]}, [typed])


def test_a_correction_can_be_left_out(catalogue, asiento):
    for text in ("Educación", "Cálculo"):
        establish(catalogue, text)
    subjects(catalogue, "Educacion", "Calculó")
    assert "not among" in asiento("authority", "correct", "--except", "Agua", "--apply").err
    asiento("authority", "correct", "--except", "Calculó", "--apply")
    assert read(catalogue, 2) == ["Educación", "Calculó"]


def test_nino_finds_the_enye_everywhere(catalogue, asiento):
    catalogued(catalogue, "100 1# $a Niño, Ana María.\n650 #4 $a Niño $x Cuidado.\n650 #4 $a Niño.")
    catalogued(catalogue, *(f"100 1# $a Nipón, {n}.\n650 #4 $a Nitrato {n}" for n in "ABC"))
    catalogued(catalogue, "100 1# $a Ninos, B.\n650 #4 $a Ninot")
    establish(catalogue, "Niño", see="Niñez temprana")
    for search in (
        ["nino"],
        ["--author", "maria nino"],
        ["--descriptor", "nino", "--exact"],
        ["--descriptor", "cuidado -- nino"],
        ["--descriptor", "ninez temprana"],
        ["ninez temprana"],
    ):
        assert asiento("search", *search, "--json").json["total"] == 1, search
    for index, text in (("author", "Niño, Ana María"), ("descriptor", "Niño")):
        assert asiento("browse", index, "nino", "--json").json["entries"][0]["text"] == text
    assert asiento("browse", "descriptor", "ninot", "--json").json["entries"][0]["text"] == "Ninot"
    assert "Niño, Ana María" in [offer.text for offer in completions(catalogue, "author", "nino")]
    assert {"Niño", "Niño -- Cuidado"} <= {s.text for s in complete(catalogue, "nino", "650")}
    assert [s.text for s in complete(catalogue, "niño", "100")] == ["Niño, Ana María"]
    assert asiento("authority", "list", "nino", "--json").json["headings"][0]["text"] == "Niño"


def test_merging_records_keeps_both_subjects(catalogue, asiento):
    catalogued(catalogue, f"650 #4 $a Pena\n650 #4 $a {C}", f"650 #4 $a Peña\n650 #4 $a {CPP}")
    asiento("merge", 1, 2)
    assert {line[10:] for line in lines(catalogue, 1)} == {"Pena", "Peña", C, CPP}


@pytest.mark.parametrize("road", ["asiento", "json"])
@pytest.mark.file_only
def test_the_keys_of_format_1_are_made_again(catalogue_path, asiento, tmp_path, road):
    if road == "json":
        asiento("import", thaw("format-1.json", tmp_path / "old"))
    else:
        thaw("format-1.asiento", catalogue_path)
    with Catalogue.open(catalogue_path) as catalogue:
        forms = catalogue.rows("SELECT key, text FROM authority_forms WHERE text LIKE '%ñ%'")
    assert forms
    for key, text in forms:
        assert "ñ" in key
        assert text in [
            h["text"] for h in asiento("authority", "list", fold(text), "--json").json["headings"]
        ]


def test_establishing_warns_of_a_heading_one_slip_from_another(catalogue, asiento):
    establish(catalogue, "Testamentos")
    subjects(catalogue, "Testametos", "Genética", "Genética", "Gentica", "Vitamina A", "Vitamina B")
    done = asiento("authority", "establish", "--used", 1)
    assert (done.status, [line for line in done.err.splitlines() if "one slip" in line]) == (
        0,
        ["“Gentica” is one slip from “Genética”.", "“Testametos” is one slip from “Testamentos”."],
    )


def test_the_warning_is_the_same_among_many(catalogue):
    establish(catalogue, "Testamentos")
    subjects(catalogue, "Testametos", *(f"Ley {n}" for n in range(120)))
    waiting = [queue.as_authority(catalogue, entry) for entry in queue.waiting(catalogue)]
    assert lookalikes(catalogue, waiting) == ["“Testametos” is one slip from “Testamentos”."]
