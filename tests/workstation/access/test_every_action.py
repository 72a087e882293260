"""No way leads from a front door to a write, or to a reader's data, without passing a mark."""

import pytest

from tests.workstation.access.call_graph import graph, sources, unguarded

# Opening a catalogue migrates it, the engines do as they are told, and TinyDB names its storage to read too.
TRUSTED = tuple(
    f"workstation.store.{name}"
    for name in ("catalogue", "database", "migrations", "sqlite", "postgres", "documents.RowStorage")
)
READERS_DATA = tuple(
    f"workstation.store.circulation.{name}"
    for name in (
        "readers.READERS", "readers.with_card", "readers.matching", "readers.cards_of", "loans.ever_to",
        "loans.open_to", "loans.every_open", "loans.overdue", "ledger.lines_of", "ledger.debts",
        "ledger.logged_of", "ledger.last_logged", "reservations.ever_of",
    )
)  # fmt: skip


def writes(_name, node):
    return node.writes


@pytest.fixture(scope="module")
def modules():
    return sources()


@pytest.fixture(scope="module")
def nodes(modules):
    return graph(modules)


def test_every_writing_function_checks_a_right(nodes):
    assert unguarded(nodes, writes, TRUSTED) == {}


def test_so_does_every_reading_of_a_reader_s_data(nodes):
    assert set(READERS_DATA) <= nodes.keys()
    # They read a reader only to say whether a copy may be had, and give nothing of them back.
    trusted = (*TRUSTED, "workstation.holdings.")
    assert unguarded(nodes, lambda name, _node: name in READERS_DATA, trusted) == {}


@pytest.mark.parametrize(
    ("module", "mark", "reported"),
    [
        ("workstation.circulation.lending", "@needs(Right.LEND, in_transaction=True)", "lend"),
        ("workstation.intake.files", "@needs(Right.IMPORT)", "FileImport"),
        ("workstation.settings.preferences", "@needs()", "put"),
    ],
)
def test_the_walk_finds_a_function_that_has_lost_its_mark(modules, nodes, module, mark, reported):
    assert mark in modules[module]
    stripped = graph({module: modules[module].replace(mark, "")})
    assert f"{module}.{reported}" in unguarded(nodes | stripped, writes, TRUSTED)
