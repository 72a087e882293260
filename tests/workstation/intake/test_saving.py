import pytest

from tests.authority_support import establish
from tests.support import put
from workstation.errors import AsientoError
from workstation.intake import rewriting, saving
from workstation.language import M_
from workstation.record.marc import Field, Record
from workstation.store import changes, records

NOTE = Field.from_line("500 ## $a Nota.")


def book(title="Tala.", more=""):
    return Record.from_lines(f"008 260105s1938    ag            000 p spa d\n245 00 $a {title}\n{more}")


def codes(outcome):
    return [finding.code for finding in outcome.review.errors]


def test_an_error_blocks_and_a_warning_does_not(catalogue):
    stopped = saving.save(catalogue, book(more="100 9# $a Mistral, Gabriela."))
    assert stopped.saved is None and stopped.review.errors[0].tag == "100"
    establish(catalogue, "Partos")
    saved = saving.save(catalogue, book(more="650 #4 $a Sin definir."))
    assert saved.saved.number == 1
    assert "descriptor-undefined" in [finding.code for finding in records.findings(catalogue, 1, 1)]


def test_a_duplicate_waits_for_a_ruling_that_is_remembered(catalogue):
    saving.save(catalogue, book("Crecimiento fetal [intrauterino] en niños gemelos."))
    double = book("CRECIMIENTO FETAL [INTRAUTERINO] EN NIÑOS GEMELOS.")
    stopped = saving.save(catalogue, double)
    assert (stopped.saved, [match.number for match in stopped.review.matches]) == (None, [1])
    second = saving.save(catalogue, double, distinct_from=[1]).saved
    assert saving.save(catalogue, double.adding(NOTE), editing=second).saved.version == 2


def test_a_typed_inventory_number_is_refused_and_a_proposed_one_moves_on(catalogue):
    saving.save(catalogue, book(more="852 ## $p 007"))
    other = book("Mensagem.", "852 ## $p 007")
    assert codes(saving.save(catalogue, other)) == ["inventory-repeated"]
    assert saving.save(catalogue, other, proposed_inventory="007").saved.record.value("852", "p") == "008"


def test_faults_that_came_with_a_record_do_not_block_its_editor(catalogue):
    (stored,) = records.several(catalogue, put(catalogue, book(more="700 9# $a Viejo, Error.")))
    assert codes(
        saving.save(catalogue, stored.record.adding(Field.from_line("700 9# $a Nuevo.")), editing=stored)
    )
    assert saving.save(catalogue, stored.record.adding(NOTE), editing=stored).saved.version == 2


def test_the_second_of_two_editors_overwrites_nothing(catalogue):
    opened = saving.save(catalogue, book()).saved
    saving.save(catalogue, opened.record.adding(NOTE), editing=opened)
    with pytest.raises(saving.ConflictError) as conflict:
        saving.save(catalogue, book("Otra."), editing=opened)
    assert conflict.value.theirs == records.get(catalogue, 1)
    assert conflict.value.theirs.record.fields == opened.record.adding(NOTE).fields


def test_a_deleted_record_comes_back_unless_its_inventory_number_was_taken(catalogue):
    first = saving.save(catalogue, book(more="852 ## $p 1")).saved
    saving.delete(catalogue, first)
    taker = saving.save(catalogue, book("Mensagem.", "852 ## $p 1")).saved
    with pytest.raises(AsientoError, match="belongs to record 2"):
        saving.restore(catalogue, first)
    saving.delete(catalogue, taker)
    assert saving.restore(catalogue, first).record == first.record


def rewrite(catalogue, change):
    number = changes.begin(catalogue, "global", M_("Menu"))
    rewriting.rewrite(catalogue, [(s, change(s.record)) for s in records.every(catalogue)], number)
    return number


def test_a_change_is_undone_whole_or_not_at_all(catalogue):
    put(catalogue, book(), book("Mensagem."))
    rewriting.undo(catalogue, rewrite(catalogue, lambda record: record.adding(NOTE)))
    assert [stored.record for stored in records.every(catalogue)] == [book(), book("Mensagem.")]

    change = rewrite(catalogue, lambda record: record.adding(NOTE))
    saving.save(catalogue, book("Mensaje."), editing=records.get(catalogue, 2))
    with pytest.raises(AsientoError, match="Record 2 was changed afterwards"):
        rewriting.undo(catalogue, change)
    assert records.get(catalogue, 1).record.fields == book().adding(NOTE).fields


@pytest.mark.parametrize(
    "change",
    [lambda record: record.without("245"), lambda record: record.adding(Field.from_line("852 ## $p 1"))],
)
def test_no_change_can_remove_a_title_or_repeat_an_inventory_number(catalogue, change):
    put(catalogue, book(), book("Mensagem."))
    with pytest.raises(AsientoError, match="Nothing was changed"):
        rewrite(catalogue, change)
    assert [stored.version for stored in records.every(catalogue)] == [1, 1]
