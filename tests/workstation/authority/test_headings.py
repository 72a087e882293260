"""Renaming, merging, the queue and the rules of the file."""

import signal
import subprocess
import sys

import pytest

from tests.authority_support import catalogued, establish, lines
from tests.support import ROOT
from workstation.authority import consistency, queue, worksheets
from workstation.authority.validation import propose, resolve
from workstation.errors import AsientoError
from workstation.intake import headings
from workstation.intake.authority_files import import_authorities
from workstation.intake.rewriting import undo
from workstation.store.authority import authorities, heading_uses


def edit(catalogue, text, **values):
    opened = queue.named(catalogue, text)
    keyed = worksheets.edited(catalogue, opened, values)
    return headings.save_heading(catalogue, keyed.authority, opened, unlinked=keyed.unlinked)


def whole_file(catalogue):
    return list(authorities.every(catalogue))


@pytest.mark.parametrize(
    ("old", "new", "before", "after"),
    [
        ("Coca", "Hoja de coca", "650 #4 $a coca $z Perú. $0 x1", "650 #4 $a Hoja de coca $z Perú. $0 x1"),
        ("Coca", "Hoja de coca", "650 #4 $a Cocaína.", None),
        ("Coca", "Hoja de coca", "650 #0 $a Coca.", None),
        ("Perú", "Alto Perú", "650 #4 $a Coca $z Perú.", "650 #4 $a Coca $z Alto Perú."),
        ("Cuba", "Cuba (República)", "110 1# $a Cuba. $b Senado.", "110 1# $a Cuba (República). $b Senado."),
        ("Industria", "Comercio", "650 #4 $a Coca $x Industria.", "650 #4 $a Coca $x Comercio."),
        ("Industria", "Comercio", "650 #4 $a Industria.", None),
        (
            "Allende, Isabel, 1942-",
            "Allende Llona, Isabel, 1942-2099",
            "100 1# $a Allende, Isabel, $d 1942- $e autora.",
            "100 1# $a Allende Llona, Isabel, $d 1942-2099, $e autora.",
        ),
        (
            "Cárdenas, Magdalena Sofía",
            "Cárdenas, M.",
            "700 12 $a Cárdenas, Magdalena Sofía. $t Obras.",
            "700 12 $a Cárdenas, M. $t Obras.",
        ),
        (
            "Cárdenas, Magdalena Sofía",
            "Cárdenas, M.",
            "700 1# $a Cárdenas, Magdalena Sofía, $d 1801-1850.",
            None,
        ),
        (
            "El Colegio de México",
            "Casa de España",
            "610 24 $a El Colegio de México. $b Biblioteca $x Historia.",
            "610 24 $a Casa de España. $b Biblioteca $x Historia.",
        ),
        (
            "Letras mexicanas",
            "Letras de México",
            "490 0# $a Letras mexicanas ; $v 11",
            "490 0# $a Letras de México ; $v 11",
        ),
        ("Libros", "Libro", "830 #0 $a Libros.", None),
        ("Popol vuh", "Popol wuj", "130 0# $a Popol vuh. $l Español.", "130 0# $a Popol wuj. $l Español."),
    ],
)
def test_a_rename_changes_the_heading_and_nothing_else_in_the_field(library, old, new, before, after):
    catalogued(library, before)
    opened = queue.named(library, old)
    renamed = worksheets.edited(library, opened, {"heading": [new]}).authority
    assert headings.preview_moves(library, [opened], renamed).records == bool(after)
    assert lines(library, 1) == [before]
    assert headings.save_heading(library, renamed, opened).records == bool(after)
    assert lines(library, 1) == [after or before]
    assert consistency.faults(library) == []


def test_a_rename_keeps_the_old_form_moves_the_links_and_is_undone_whole(library):
    catalogued(library, "650 #4 $a Coca.")
    before = whole_file(library)
    done = edit(library, "Coca", heading=["Hoja de coca"])
    assert resolve(library, "Coca", "650").text == "Hoja de coca"
    assert resolve(library, "Cocaína", "650").related == ("Hoja de coca",)
    undo(library, done.change)
    assert (whole_file(library), lines(library, 1)) == (before, ["650 #4 $a Coca."])
    assert resolve(library, "Hoja de coca", "650").status == "unknown"


def test_undo_never_overwrites_later_work_on_the_heading(library):
    catalogued(library, "650 #4 $a Coca.")
    done = edit(library, "Coca", heading=["Hoja de coca"])
    edit(library, "Hoja de coca", scope=["La hoja."])
    with pytest.raises(AsientoError, match="Hoja de coca was changed afterwards"):
        undo(library, done.change)
    assert lines(library, 1) == ["650 #4 $a Hoja de coca."]


def test_undoing_a_deletion_does_not_establish_a_form_twice(catalogue):
    done = headings.delete_heading(catalogue, establish(catalogue, "Agua"))
    establish(catalogue, "Agua")
    with pytest.raises(AsientoError, match="changed afterwards"):
        undo(catalogue, done.change)


def test_a_heading_that_differs_only_in_accents_does_not_move(catalogue):
    establish(catalogue, "Pena")
    establish(catalogue, "Peña")
    catalogued(catalogue, "650 #4 $a Pena.\n650 #4 $a Peña.")
    edit(catalogue, "Pena", heading=["Castigo"])
    assert lines(catalogue, 1) == ["650 #4 $a Castigo.", "650 #4 $a Peña."]


KILLED_HALFWAY = """
import os, signal, sys
from workstation.authority import queue, worksheets
from workstation.intake.headings import save_heading
from workstation.store.catalogue import Catalogue

catalogue = Catalogue.open(sys.argv[1])
catalogue.execute("PRAGMA cache_size = 20")  # so that the half-done work has reached the disk
opened = queue.named(catalogue, "Agua")
new = worksheets.edited(catalogue, opened, {"heading": ["Aguas"]}).authority
kill = lambda done, total: done > total * float(sys.argv[2]) and os.kill(os.getpid(), signal.SIGKILL)
save_heading(catalogue, new, opened, progress=kill)
"""


@pytest.mark.parametrize("share", [0.2, 0.6], ids=["while it is worked out", "while it is written"])
@pytest.mark.file_only
def test_a_rename_that_is_killed_changes_no_record_or_is_finished(catalogue, asiento, share):
    establish(catalogue, "Agua")
    catalogued(catalogue, *["650 #4 $a Agua."] * 1500)
    catalogue.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    killed = subprocess.run([sys.executable, "-c", KILLED_HALFWAY, catalogue.path, str(share)], cwd=ROOT)
    assert killed.returncode == -signal.SIGKILL
    assert catalogue.path.with_name(catalogue.path.name + "-wal").stat().st_size > 100_000

    def state():
        users = [len(heading_uses.users(catalogue, [key])) for key in ("agua|", "aguas|")]
        return users, lines(catalogue, 1), [authority.text for authority in whole_file(catalogue)]

    assert ("is now finished" in asiento("show", 1).err) == (share > 0.5)
    if share < 0.5:
        assert state() == ([1500, 0], ["650 #4 $a Agua."], ["Agua"])
        assert asiento("authority", "rename", "Agua", "Aguas", "--apply", "--json").json["records"] == 1500
    assert state() == ([0, 1500], ["650 #4 $a Aguas."], ["Aguas"])


def test_a_merge_leaves_one_heading_with_the_references_of_both(library, asiento):
    catalogued(library, "650 #4 $a Coca $z Perú. $0 x1", "650 #4 $a Cocaína.\n650 #4 $a Coca.")
    before = whole_file(library)
    assert "2 records would change" in asiento("authority", "merge", "Coca", "--into", "Cocaína").out
    assert whole_file(library) == before
    change = asiento("authority", "merge", "Coca", "--into", "Cocaína", "--apply", "--json").json["change"]
    assert [lines(library, 1), lines(library, 2)] == [["650 #4 $a Cocaína $z Perú."], ["650 #4 $a Cocaína."]]
    merged = asiento("authority", "show", "Coca", "--json").json
    assert (merged["text"], merged["broader"], merged["related"]) == ("Cocaína", ["Cultivos"], [])
    assert consistency.faults(library) == []
    undo(library, change)
    assert whole_file(library) == before


def test_a_merge_gives_the_field_the_kind_and_thesaurus_of_the_survivor(library, asiento):
    catalogued(library, "650 #7 $a Mexico (Country) $x History. $2 fast $0 (OCoLC)1")
    asiento("authority", "merge", "Mexico (Country)", "--into", "México", "--apply")
    assert lines(library, 1) == ["651 #4 $a México $x History."]


def test_other_thesauri_are_mentioned_and_changed_only_when_asked(library, asiento):
    catalogued(library, "650 #0 $a Coca.")
    assert "another thesaurus: lcsh" in asiento("authority", "rename", "Coca", "Hoja").err
    asiento("authority", "rename", "Coca", "Hoja", "--all-thesauri", "--apply")
    assert lines(library, 1) == ["650 #0 $a Hoja."]


def test_imported_headings_wait_by_thesaurus_most_used_first(library, asiento):
    catalogued(
        library,
        "650 #0 $a Water $x Analysis.\n650 #7 $a Water. $2 fast\n650 #4 $a Coca $z Perú $y 1900-1950.",
        "650 #0 $a Water.\n650 ## $a Water\n650 #0 $a Coca.",
        "520 ## $a Sobre el <riego por goteo>, la <coca> y <i>otras</i> cosas: a < b, c > d.",
    )
    propose(library, "Nadie, Ana", "100")
    found = asiento("authority", "queue", "--json").json["headings"]
    assert [tuple(entry.values()) for entry in found if entry["text"] != "Bibliotecas digitales"] == [
        ("Water", "topic", "lcsh", 2, "records"),
        ("Analysis", "subdivision", "lcsh", 1, "records"),
        ("Coca", "topic", "lcsh", 1, "records"),
        ("Riego por goteo", "topic", "", 1, "abstracts"),
        ("Water", "topic", "", 1, "records"),
        ("Water", "topic", "fast", 1, "records"),
        ("Nadie, Ana", "person", "", 0, "proposed"),
    ]
    assert "Say which" in asiento("authority", "establish", "Water").err


def test_establishing_in_bulk_keeps_subfields_and_rewrites_no_record(catalogue, asiento):
    field = "600 00 $a Felipe $b II, $c King of Spain, $d 1527-1598 $v Portraits."
    catalogued(catalogue, field, field, "650 #4 $a Agua.")
    assert asiento("authority", "establish", "--used", "2").status == 0
    assert [entry.text for entry in queue.waiting(catalogue)] == ["Agua"]
    assert str(resolve(catalogue, "felipe ii king of spain 1527-1598--portraits", "650").field) == field[:-1]
    assert lines(catalogue, 1) == [field]


def test_a_rejected_heading_is_refused_and_leaves_records_only_when_asked(catalogue, asiento):
    catalogued(catalogue, "650 #4 $a Varios.\n650 #4 $a Cosas.\n650 #4 $a Agua $x Otros.")
    asiento("authority", "reject", "Varios")
    asiento("authority", "reject", "Cosas", "Otros", "--remove", "--apply")
    assert lines(catalogue, 1) == ["650 #4 $a Varios.", "650 #4 $a Agua."]
    assert [entry.text for entry in queue.waiting(catalogue)] == ["Agua"]
    assert resolve(catalogue, "varios", "650").status == "rejected"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["COCAÍNA"], "already on file"),
        (["Cocaina"], "differs only in accents"),
        (["Pesticidas"], "rejected form of “Plaguicidas”"),
        (["Drogas", "--see-from", "Cocaína"], "has its own record"),
        (["Drogas", "--see-also", "Drogas"], "refer to itself"),
        (["Ciencia", "--broader", "Genética"], "Ciencia → Genética → Biología → Ciencia"),
        (["Genética", "--narrower", "Ciencia"], "under itself"),
        (["..."], "at least one letter"),
    ],
)
def test_what_would_break_the_file_is_refused(library, asiento, arguments, reason):
    before = whole_file(library)
    refused = asiento("authority", "add", *arguments)
    assert (refused.status, whole_file(library)) == (2, before)
    assert reason in refused.err


def test_links_are_made_and_taken_away_on_both_sides_and_are_never_blind(library):
    establish(library, "Drogas", related=["pesticidas", "Adicciones"])
    assert "Drogas" in queue.named(library, "Plaguicidas").texts("related")
    assert queue.named(library, "Adicciones").status == "provisional"
    assert consistency.faults(library) == []
    edit(library, "Plaguicidas", related=[])
    edit(library, "Medicina", narrower=["Histeria"])
    assert resolve(library, "Drogas", "650").related == ("Adicciones",)
    assert resolve(library, "Perinatología", "650").broader == ()
    headings.delete_heading(library, queue.named(library, "Adicciones"))
    assert consistency.faults(library) == []


def test_a_record_changed_at_another_terminal_is_not_overwritten(library):
    opened = queue.named(library, "Coca")
    edit(library, "Coca", see=["Hoja de coca"])
    with pytest.raises(AsientoError, match="Somebody changed"):
        headings.save_heading(library, opened.with_status("provisional"), opened)


def test_the_check_finds_each_kind_of_fault_in_an_imported_file(catalogue, asiento, tmp_path):
    made = [
        "=150  \\\\$aA\n=550  \\\\$wg$aB\n=550  \\\\$aC",
        "=150  \\\\$aB\n=550  \\\\$wg$aA\n=550  \\\\$aZ",
        "=150  \\\\$aC\n=450  \\\\$aB",
        "=110  2\\$aUniversidad Nacional.$bBiblioteca",
    ]
    (tmp_path / "a.mrk").write_text("\n\n".join(f"=LDR  00000nz  a2200000n  4500\n{r}" for r in made))
    import_authorities(catalogue, tmp_path / "a.mrk")

    def found(*options):
        checked = asiento("authority", "check", "--json", *options)
        assert checked.status == 1
        return {(fault["heading"][:11], fault["code"]) for fault in checked.json["faults"]}

    lasting = {
        ("A", "cycle"),
        ("B", "blind-reference"),
        ("B", "rejected-and-established"),
        ("C", "rejected-and-established"),
        ("Universidad", "missing-parent"),
    }
    assert found() == {*lasting, ("A", "not-reciprocal")}
    assert found("--mend") == lasting
    assert resolve(catalogue, "B", "650").status == "established"
