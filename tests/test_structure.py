"""The boundaries that import-linter cannot state."""

import ast
from graphlib import TopologicalSorter

import grimp

from tests.support import ROOT

THE_STORE_S_OWN = {"transaction", "snapshot", "engine", "execute", "execute_many", "rows", "stream", "value"}


def test_no_module_imports_itself_through_others_even_inside_a_function():
    graph = grimp.build_graph("screens", "workstation", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "screens.manual" in imports["screens.app"]
    TopologicalSorter(imports).prepare()


def test_no_front_door_opens_a_transaction_or_asks_the_database():
    used = {
        (str(path.relative_to(ROOT)), node.attr)
        for folder in ("screens", "workstation/commands", "workstation/web")
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Attribute) and ast.unparse(node.value).endswith("catalogue")
    }
    assert ("screens/app.py", "read_only") in used
    assert [use for use in used if use[1] in THE_STORE_S_OWN] == []
