from tests.reliability import work
from tests.support import put
from workstation.circulation import accounts, readers
from workstation.store.address import local_stand_in


def test_eight_processes_racing_for_one_copy_give_one_loan(catalogue, start):
    put(catalogue, work.book(1, 1))
    cards = [readers.add_reader(catalogue, readers.Reader(0, f"R{n}", "Lector")).card for n in range(8)]
    racers = [start("race_for_a_copy", card, wait=False) for card in cards]
    assert [racer.stdout.readline() for racer in racers] == ["0\n"] * 8
    local_stand_in(catalogue.path).with_name("go").touch()
    answers = [racer.stdout.readline().strip() for racer in racers]
    (loan,) = accounts.loans_out(catalogue)
    assert sorted(answers) == [loan.reader.card, *["refused"] * 7]
