from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

import pytest

from tests.lending_support import on, open_library, work
from tests.staff_support import hire, password
from workstation import api
from workstation.access import log, roles, staff
from workstation.access.door import NotAllowedError, SignInNeededError, needs, open_to_anyone
from workstation.access.rights import Right
from workstation.acquisitions import funds, limits, ordering, parties, receiving
from workstation.circulation import accounts, fines, lending, privacy, readers, returning
from workstation.circulation.acts import Occasion, RefusedError
from workstation.errors import AsientoError
from workstation.holdings import copies
from workstation.intake import rewriting, saving
from workstation.record.copies import Copy
from workstation.record.marc import Record
from workstation.serials import check_in, claims, subscribing
from workstation.serials.schedule import Schedule, first_issue
from workstation.store import records


def new(title="Aura", *held):
    return Record.from_lines(work(title, *held))


def test_each_role_does_its_own_work_and_no_other(library, terminal, tmp_path):
    api.export_file(library, tmp_path / "some.mrc", "marc")
    actions = {
        "key": lambda who: saving.save(who, new(f"Libro de {who.operator}")),
        "delete": lambda who: saving.delete(who, records.get(who, records.last_number(who))),
        "import": lambda who: api.import_file(who, tmp_path / "some.mrc"),
        "supply": lambda who: parties.save_supplier(who, parties.Supplier(who.operator, "", "local")),
        "readers": readers.find,
        "history": lambda who: accounts.history(who, "S1"),
        "dump": lambda who: api.export_file(who, tmp_path / "dump.json", "tinydb"),
        "staff": staff.every,
    }

    def allowed(name):
        who = terminal(name)
        for title, action in actions.items():
            try:
                action(who)
            except NotAllowedError:
                continue
            yield title

    assert {name: " ".join(allowed(name)) for name in ("", "luis", "dora", "abel", "carla", "ana")} == {
        "": "",
        "luis": "key",
        "dora": "readers",
        "abel": "key supply",
        "carla": "key delete import",
        "ana": " ".join(actions),
    }


def test_a_transaction_that_passed_no_door_is_refused_even_for_an_administrator(library):
    with pytest.raises(NotAllowedError, match="checks no right"), library.transaction():
        library.execute("DELETE FROM readers")
    assert readers.count(library) == 4


def write(catalogue):
    with catalogue.transaction():
        return "written"


def test_a_pass_reaches_neither_another_thread_nor_the_reader_of_a_generator(library, terminal):
    @needs(Right.KEY)
    def steps(catalogue):
        yield write(catalogue)
        with ThreadPoolExecutor() as pool:
            yield pool.submit(write, catalogue).exception()

    running = steps(library)
    assert next(running) == "written"
    with pytest.raises(NotAllowedError):
        write(library)
    assert isinstance(next(running), NotAllowedError)
    with pytest.raises(NotAllowedError, match="'key'"):
        steps(terminal("dora"))


def test_an_outer_action_unlocks_neither_deleting_nor_overruling(library, terminal):
    luis, stored = terminal("luis"), records.get(library, 3)
    with pytest.raises(NotAllowedError, match="'delete'"):
        needs(Right.KEY)(saving.delete.__call__)(luis, stored)
    with pytest.raises(AsientoError, match="'delete'"):
        saving.save(luis, stored.record.without("852"), editing=stored)
    assert records.get(library, 3) == stored
    readers.suspend(library, "S1", "2026-12-31")
    with pytest.raises(RefusedError, match="Sign in"):
        open_to_anyone(lending.lend)(terminal(), "S1", "101", on("03-02", overrule=True))
    assert open_to_anyone(lending.lend)(terminal(), "T1", "101", on("03-02")).loan.due == "2026-03-17"


def test_undoing_an_import_is_deleting(library, terminal, tmp_path):
    (source := tmp_path / "one.mrk").write_text("=LDR  00000nam a2200000 a 4500\n=245  10$aAura.\n")
    change = api.import_file(library, source).change
    roles.change(library, "clerk", [Right.IMPORT, Right.CHANGE])
    with pytest.raises(NotAllowedError, match="'delete'"):
        rewriting.undo(terminal("luis"), change)
    assert rewriting.undo(terminal("carla"), change).restored == 1


def test_overruling_needs_its_right_and_its_line_in_the_log_forgets_an_erased_reader(library, terminal):
    dora = terminal("dora")
    readers.suspend(dora, "S1", "2026-12-31")
    with pytest.raises(RefusedError) as refused:
        lending.lend(dora, "S1", "101", on("03-02"))
    assert not refused.value.can_be_overruled
    with pytest.raises(RefusedError, match=r"Suspended.*'overrule'"):
        lending.lend(dora, "S1", "101", on("03-02", overrule=True))
    fines.enter(dora, "T1", "charge", 500)
    with pytest.raises(NotAllowedError, match="'overrule'"):
        fines.enter(dora, "T1", "waiver", None)

    roles.change(library, "desk", [Right.OVERRULE])
    lending.lend(dora, "S1", "101", on("03-02", overrule=True))
    privacy.held_about(library, "S1")

    def lines():
        return {(one.kind, one.operator, one.card) for one in log.entries(library) if one.kind != "rights"}

    assert lines() == {("overruled", "dora", "S1"), ("export", "ana", "S1")}
    returning.take_back(dora, "101", on("03-03"))
    privacy.erase(library, "S1")
    assert lines() == {("overruled", "dora", ""), ("export", "ana", ""), ("erasure", "ana", "")}


def test_another_due_date_needs_the_right_to_overrule(library, terminal):
    dora = terminal("dora")
    lending.lend(dora, "S1", "101", on("03-02"))
    for lengthen in (
        lambda: lending.change_due(dora, "101", "2026-09-01", on("03-03")),
        lambda: lending.lend(dora, "S1", "102", on("03-03"), due="2026-09-01"),
        lambda: lending.lend(dora, "T1", "103", Occasion(f"{date.today().year + 1}-03-02")),
    ):
        roles.change(library, "desk", [], [Right.OVERRULE])
        with pytest.raises(NotAllowedError, match="'overrule'"):
            lengthen()
        roles.change(library, "desk", [Right.OVERRULE])
        assert lengthen().loan.due >= "2026-09-01"


def test_shortening_a_suspension_is_a_waiver(library, terminal):
    dora = terminal("dora")
    readers.suspend(dora, "S1", "2026-04-14", occasion=on("04-06"))
    readers.suspend(dora, "S1", "2026-04-20", occasion=on("04-06"))
    for until in ("", "2026-04-07"):
        with pytest.raises(NotAllowedError, match="'overrule'"):
            readers.suspend(dora, "S1", until, occasion=on("04-06"))
    readers.suspend(library, "S1", "", occasion=on("04-06"))
    assert readers.reader(dora, "S1").suspended_until == ""


def test_an_open_terminal_obeys_from_its_next_action(catalogue, terminal):
    early = terminal()
    assert saving.save(early, new("Antes")).saved
    hire(catalogue)
    with pytest.raises(SignInNeededError):
        saving.save(early, new())
    luis = terminal("luis")
    assert saving.save(luis, new("Durante")).saved.operator == "luis"
    roles.change(catalogue, "clerk", revoke=[Right.KEY])
    with pytest.raises(NotAllowedError, match="'key'"):
        saving.save(luis, new())
    roles.change(catalogue, "clerk", [Right.KEY])
    assert saving.save(luis, new("Luego")).saved
    staff.change(catalogue, "luis", enabled=False)
    with pytest.raises(SignInNeededError):
        saving.save(luis, new())
    carla = terminal("carla")
    staff.set_password(catalogue, "carla", "another one")
    with pytest.raises(SignInNeededError):
        saving.save(carla, new())
    assert records.count(catalogue) == 3


@pytest.mark.file_only
@pytest.mark.parametrize("with_accounts", [False, True])
def test_a_loan_asks_about_the_account_once_inside_its_transaction(catalogue, cheap_hashes, with_accounts):
    open_library(catalogue)
    if with_accounts:
        hire(catalogue)
    readers.suspend(catalogue, "S1", "2026-12-31")
    catalogue.engine.connection.set_trace_callback((sent := []).append)
    lending.lend(catalogue, "S1", "101", on("03-02", overrule=True))
    (asked,) = [at for at, sql in enumerate(sent) if "staff" in sql]
    assert sent.index("BEGIN IMMEDIATE") < asked


@pytest.fixture
def branches(library):
    parties.save_supplier(library, parties.Supplier("LIB", "Librería", "local"))
    for code in ("CEN", "SUR"):
        parties.save_branch(library, parties.Branch(code, ""))
        funds.grant(library, code, 100_000)
    for name in ("luis", "dora", "abel"):
        staff.change(library, name, branch="sur")


def order(who, title, branch=""):
    wanted = ordering.Order(title=title, supplier="LIB", branch=branch, unit_cost=5000)
    return ordering.place(who, wanted, new_work=True)


def test_a_person_s_branch_is_the_default_for_copies_orders_and_the_desk(branches, terminal):
    assert copies.add_copies(terminal("luis"), 1, [Copy()])[0].copy.branch == "SUR"
    assert order(terminal("abel"), "Aura").branch == "SUR"
    assert order(terminal("abel"), "Balún Canán", "CEN").branch == "CEN"
    dora = terminal("dora")
    assert lending.lend(dora, "S1", "101", on("03-02")).loan.branch == "SUR"
    assert returning.take_back(dora, "101", on("03-03")).routed.send_to == "CEN"


def test_a_keyed_copy_gets_that_branch_and_an_older_one_is_left_alone(library, branches, terminal):
    stored = saving.save(library, new().adding(api.Field.from_line("852 ## $p 900"))).saved
    added = (api.Field.from_line(f"852 ## {line}") for line in ("$p 901", "$b CEN $p 902"))
    saving.save(terminal("luis"), stored.record.adding(*added), editing=stored)
    assert [known.copy.branch for known in copies.copies_of(library, stored.number)] == ["", "SUR", "CEN"]


def test_a_limited_account_changes_nothing_of_another_branch(library, branches, terminal):
    theirs = order(library, "Aura", "CEN")
    for name in ("luis", "dora", "abel"):
        staff.change(library, name, limited=True)
    luis, dora, abel = map(terminal, ("luis", "dora", "abel"))
    central, own = copies.copies_of(library, 3)
    for refused in (
        lambda: copies.add_copies(luis, 1, [Copy(branch="CEN")]),
        lambda: copies.change_copy(luis, central, replace(central.copy, branch="SUR")),
        lambda: copies.change_copy(luis, own, replace(own.copy, branch="CEN")),
        lambda: saving.save(luis, new("Balún Canán", ("900", "CEN"))),
        lambda: lending.lend(dora, "S1", "101", on("03-02", "CEN")),
        lambda: order(abel, "Farabeuf", "CEN"),
        lambda: receiving.receive(abel, theirs.number),
        lambda: ordering.cancel(abel, theirs.number),
        lambda: funds.grant(abel, "CEN", -100),
    ):
        with pytest.raises(AsientoError, match="limited to the branch SUR"):
            refused()
    copies.change_copy(luis, own, replace(own.copy, status="damaged"))
    stored = records.get(luis, 3)
    noted = stored.record.adding(api.Field.from_line("500 ## $a Nota."))
    assert saving.save(luis, noted, editing=stored).saved.version == 3
    lending.lend(dora, "S1", "101", on("03-02"))
    returning.declare_lost(dora, "101", 0, on("03-03"))
    assert receiving.receive(abel, order(abel, "Farabeuf").number).order.status == "received"
    assert ordering.cancel(abel, order(abel, "Cartucho").number).status == "cancelled"


def test_a_subscription_is_its_branch_s(library, branches, terminal):
    first = first_issue(Schedule("m", "1", "1", "2026-01"))
    theirs = subscribing.subscribe(library, subscribing.proposal(library, 1), first)
    staff.change(library, "abel", limited=True)
    abel, today = terminal("abel"), date(2026, 6, 1)
    own = subscribing.subscribe(abel, subscribing.proposal(abel, 2), first)
    assert (theirs.branch, own.branch) == ("CEN", "SUR")
    for refused in (check_in.receive_expected, subscribing.end):
        with pytest.raises(NotAllowedError, match="limited to the branch SUR"):
            refused(abel, theirs.number, today)
    assert check_in.receive_expected(abel, own.number, today).received == "2026-06-01"
    assert 0 < claims.claim_due(abel, today) < claims.claim_due(library, today)


def test_whoever_orders_neither_approves_nor_lifts_the_limit(library, branches, terminal):
    limits.change(library, approve_above="10")
    waiting = order(abel := terminal("abel"), "Aura")
    for refused in (lambda: ordering.approve(abel, waiting.number), lambda: limits.change(abel, "off")):
        with pytest.raises(NotAllowedError, match="'approve'"):
            refused()
    assert ordering.approve(library, waiting.number)[0].approved_by == "ana"


def test_a_script_signs_in_or_only_consults(library, catalogue_path, monkeypatch):
    with api.Catalogue.open(catalogue_path, operator="luis") as unsigned:
        assert [stored.number for stored in api.search(unsigned, "title = ficciones")] == [3]
        with pytest.raises(SignInNeededError):
            api.save(unsigned, new())
    with pytest.raises(api.AsientoError, match="wrong"):
        api.Catalogue.open(catalogue_path, operator="luis", password=password("ana"))
    with api.Catalogue.open(catalogue_path, operator="LUIS", password=password("luis")) as signed:
        assert api.save(signed, new()).saved.operator == "luis"
    monkeypatch.setenv("ASIENTO_PASSWORD", password("carla"))
    with api.Catalogue.open(catalogue_path, operator="carla") as signed:
        assert api.save(signed, new("Balún Canán")).saved.operator == "carla"
