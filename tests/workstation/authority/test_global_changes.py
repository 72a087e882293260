import pytest

from tests.authority_support import catalogued, lines
from workstation.store.authority import authorities

RECORD = [
    "264 #1 $a Méjico : $b FCE, $c 1990.",
    "500 ## $a Donación de Méjico.",
    "500 ## $a donación de Méjico",
    "650 #4 $a Agua $x Análisis.",
    "700 1# $a Paz, O., $e editor.",
]


@pytest.mark.parametrize(
    ("arguments", "removed", "added"),
    [
        (["add", "descriptor", "mejico--historia"], [], ["651 #4 $a México $x Historia"]),
        (["add", "590", "Revisado"], [], ["590 ## $a Revisado"]),
        (["add", "650", "#7 $aWater$2fast"], [], ["650 #7 $a Water $2 fast"]),
        (["add", "650", "agua -- análisis"], [], []),
        (["dedupe", "5XX"], [2], []),
        (["delete", "nota", "DONACIÓN DE *"], [1, 2], []),
        (["delete", "nota", "DONACION DE *"], [], []),
        (["delete", "nota", "DONACION DE *", "--spelling", "*"], [1, 2], []),
        (["delete", "650", "Agua"], [], []),
        (["delete", "650$x", "análisis"], [3], ["650 #4 $a Agua."]),
        (["replace", "descriptor", "agua *", "Pesticidas"], [3], ["650 #4 $a Plaguicidas."]),
        (
            ["replace", "author", "Paz, O.", "paz, octavio, 1914-1998"],
            [4],
            ["700 1# $a Paz, Octavio, $d 1914-1998, $e editor."],
        ),
        (["replace", "publisher", "fce", "Fondo"], [0], ["264 #1 $a Méjico : $b Fondo, $c 1990."]),
        (["replace-text", "264", "Méjico", "México"], [0], ["264 #1 $a México : $b FCE, $c 1990."]),
        (["replace-text", "XXX", "Donación de ", ""], [1], ["500 ## $a Méjico."]),
    ],
)
def test_each_change_is_previewed_applied_and_undone(library, asiento, arguments, removed, added):
    catalogued(library, "\n".join(RECORD))
    changes = int(bool(removed or added))
    assert asiento("change", *arguments, "--json").json["records"] == changes
    assert lines(library, 1) == RECORD
    done = asiento("change", *arguments, "--apply", "--json").json
    assert sorted(lines(library, 1)) == sorted([f for n, f in enumerate(RECORD) if n not in removed] + added)
    if changes:
        asiento("undo", done["change"])
        assert lines(library, 1) == RECORD


def test_only_the_records_of_the_search_change(catalogue, asiento):
    catalogued(catalogue, "650 #4 $a Agua.", "650 #4 $a Suelo.")
    asiento("change", "add", "note", "Visto", "descriptor = agua", "--apply")
    assert [len(lines(catalogue, number)) for number in (1, 2)] == [2, 1]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["delete", "245", "Obra 1"], "because of record 2"),
        (["add", "245", "Otro título"], "because of record 1"),
        (["add", "852", "$p 7"], "Inventory number 7"),
        (["add", "6XX", "Agua"], "needs one tag"),
        (["add", "colour", "Rojo"], "is not a field"),
        (["add", "650", "Papas"], "can mean"),
        (["add", "650", "Gemelos"], "not in the authority file"),
        (["replace-text", "500", "", "x"], "Say what to look for"),
    ],
)
def test_a_change_that_would_spoil_a_record_changes_none(library, asiento, arguments, reason):
    authorities.set_strict(library, ["topic"], True)
    catalogued(library, "500 ## $a Uno.", "500 ## $a Dos.")
    refused = asiento("change", *arguments, "--apply")
    assert (refused.status, lines(library, 1)) == (2, ["500 ## $a Uno."])
    assert reason in refused.err
