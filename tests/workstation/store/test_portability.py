"""What only SQLite understands stays in store/sqlite, so that another engine can run the rest."""

import ast
import re

import pytest

from tests.support import ROOT

ONLY_SQLITE = re.compile(
    r"""PRAGMA|pragma_|sqlite_\w|json_each|json_extract|\b(last)?rowid\b|WITHOUT\ ROWID|VIRTUAL\ TABLE
    |fts5|bm25|\bMATCH\b|\bGLOB\b|NOCASE|INDEXED\ BY|AUTOINCREMENT|INSERT\ OR\ |REPLACE\ INTO|VALUES\ \(NULL
    |LIMIT\ -1|\b(instr|group_concat|total|ifnull|iif|printf|strftime|julianday|unicode|typeof)\(|RAISE\(
    |\bBLOB\b|\bIS\ (?!NULL|NOT\ NULL|DISTINCT|NOT\ DISTINCT)
    |CROSS\ JOIN\ [^,]*\b(ON|USING)\b|(WHERE|AND|BY)\ \+""",
    re.VERBOSE,
)
SQL = re.compile(r"\b(SELECT|INSERT|UPDATE|DELETE|CREATE|FROM|WHERE|JOIN|PRAGMA|ORDER BY|AND)\b")


def statements(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".sql":
        return re.sub(r"--.*", "", text).split(";")
    strings = [node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant)]
    return [string for string in strings if isinstance(string, str) and SQL.search(string)]


def faults(folder):
    return [
        f"{path.relative_to(ROOT)}: {found[0]}"
        for path in folder.rglob("*")
        if path.suffix in (".py", ".sql")
        for statement in statements(path)
        if (found := ONLY_SQLITE.search(statement))
    ]


def test_sql_outside_the_engine_is_portable():
    found = faults(ROOT / "workstation")
    outside = [fault for fault in found if not re.match("workstation/store/(sqlite|postgres)/", fault)]
    assert (outside, len(found) > 10) == ([], True)


@pytest.mark.parametrize("values", [[3, 1], (3, 1), {1, 3}, range(1, 4, 2), ["l'été", '"']])
def test_a_list_is_a_table(catalogue, values):
    for sql, parameters in (("listed(?)", (values,)), ("listed(:these)", {"these": values})):
        assert {value for (value,) in catalogue.rows(f"SELECT value FROM {sql}", parameters)} == set(values)
