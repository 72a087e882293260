from tests.reliability import work
from tests.support import put
from workstation.circulation import accounts, fines, readers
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


def test_racing_processes_take_a_turn_each_and_pay_no_more_than_is_owed(catalogue, start):
    put(catalogue, work.book(1), work.book(2))
    cards = [f"R{n}" for n in range(5)]
    for card in ("ALL", *cards):
        readers.add_reader(catalogue, readers.Reader(0, card, "Lector"))
    fines.enter(catalogue, "ALL", "charge", 300)
    racers = [start("race_to_reserve_and_pay", card, wait=False) for card in cards]
    assert [racer.stdout.readline() for racer in racers] == ["0\n"] * 5
    local_stand_in(catalogue.path).with_name("go").touch()
    done = sorted(line.strip() for racer in racers for line in racer.stdout)
    turns = [f"own {position}" for position in range(1, 6)]
    assert done == ["lent 999", *turns, "paid 0", "paid 100", "paid 200", "shared 1"]
    assert (accounts.account(catalogue, "ALL").owes, len(accounts.reserved(catalogue))) == (0, 6)
