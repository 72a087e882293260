from workstation.intake.reconciling import reconciled
from workstation.record.marc import Record

OPENED = """008 990101s1955    mx            000 0 spa d
245 10 $a Pedro Páramo.
250 ## $a 2a ed.
500 ## $a Dedicado.
650 #4 $a Novela."""


def edited(*changes):
    text = OPENED
    for old, new in changes:
        text = text.replace(old, new)
    return Record.from_lines(text)


def test_changes_to_different_fields_and_positions_are_all_kept():
    mine = [("spa d", "eng d"), ("500 ## $a Dedicado.", ""), ("Novela.", "Novela.\n650 #4 $a Muerte.")]
    theirs = [("s1955", "s1959"), ("2a ed.", "3a ed.")]
    assert reconciled(edited(), edited(*mine), edited(*theirs)) == (edited(*mine, *theirs), ())


def test_the_same_change_is_made_once():
    both = edited(("Novela.", "Novela mexicana."))
    assert reconciled(edited(), both, both) == (both, ())


def test_a_field_that_both_changed_is_named_and_theirs_stays_if_it_can():
    mine = edited(("Páramo", "Páramo y otros"), ("Dedicado.", "Firmado."))
    theirs = edited(("Páramo", "Paramo"), ("Dedicado.", "Roto."))
    record, contested = reconciled(edited(), mine, theirs)
    assert contested == ("245", "500")
    assert [field.get("a") for field in record.all("245", "500")] == [
        "Pedro Páramo y otros.",
        "Roto.",
        "Firmado.",
    ]


def test_a_field_that_i_removed_and_they_changed_stays():
    theirs = edited(("Dedicado.", "Firmado."))
    assert reconciled(edited(), edited(("500 ## $a Dedicado.", "")), theirs).record == theirs
