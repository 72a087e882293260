"""Who names whom in the source, for the test that every action checks a right.

It errs towards too many edges: to name a function is to call it, and to name a class is to call its methods.
"""

import ast
import re
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).parents[3]
MARKS = {"needs", "open_to_anyone"}
FRONT_DOORS = ("screens.", "workstation.commands.", "workstation.web.", "workstation.api.")
WRITING_SQL = re.compile(r"\s*(INSERT INTO|UPDATE \S+ SET|DELETE FROM)\b")


@dataclass
class Node:
    names: set = field(default_factory=set)
    marked: bool = False
    writes: bool = False


def sources():
    files = [*ROOT.glob("workstation/**/*.py"), *ROOT.glob("screens/**/*.py")]
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path.read_text(
            "utf-8"
        )
        for path in files
    }


def _dotted(node):
    if isinstance(node, ast.Name):
        return node.id
    if isinstance(node, ast.Attribute) and (owner := _dotted(node.value)):
        return f"{owner}.{node.attr}"
    return None


def _running(node):
    """Every part but the annotations, which call nothing."""
    yield node
    for name, value in ast.iter_fields(node):
        if name not in ("annotation", "returns"):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield from _running(child)


def _node(tree, scope):
    node = Node()
    decorators = getattr(tree, "decorator_list", [])
    node.marked = any(_dotted(getattr(each, "func", each)) in MARKS for each in decorators)
    inner = set()
    for part in _running(tree):
        if isinstance(part, ast.Attribute) and part.attr in ("transaction", "carry_out"):
            node.writes = True
        if isinstance(part, ast.Constant) and isinstance(part.value, str) and WRITING_SQL.match(part.value):
            node.writes = True
        is_read = isinstance(getattr(part, "ctx", None), ast.Load)
        if is_read and id(part) not in inner and (name := _dotted(part)):
            first, dot, rest = name.partition(".")
            if first in scope:
                node.names.add(scope[first] + dot + rest)
        if isinstance(part, ast.Attribute):
            inner.add(id(part.value))
    return node


def graph(modules):
    """Every function, method, class and constant by its full name."""
    nodes = {}
    for module, text in modules.items():
        tree, scope, defined = ast.parse(text), {}, {}
        for part in ast.walk(tree):
            if isinstance(part, ast.ImportFrom):
                scope |= {each.asname or each.name: f"{part.module}.{each.name}" for each in part.names}
        nodes |= {f"{module}.{name}": Node({full}) for name, full in scope.items() if full not in modules}
        for part in tree.body:
            if isinstance(part, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
                defined[part.name] = part
            elif isinstance(part, ast.Assign | ast.AnnAssign):
                defined[_dotted(getattr(part, "target", None) or part.targets[0])] = part
        scope |= {name: f"{module}.{name}" for name in defined}
        for name, part in defined.items():
            full = f"{module}.{name}"
            if not isinstance(part, ast.ClassDef):
                nodes[full] = _node(part, scope)
                continue
            nodes[full] = Node({each for base in part.bases for each in _node(base, scope).names})
            for member in part.body:
                if isinstance(member, ast.FunctionDef | ast.AsyncFunctionDef):
                    nodes[f"{full}.{member.name}"] = _node(member, scope | {"self": full})
                    if not member.name.startswith("_") or member.name.startswith("__"):
                        nodes[full].names.add(f"{full}.{member.name}")
                else:
                    nodes[full].names |= _node(member, scope).names
    return nodes


def unguarded(nodes, is_guarded, trusted=()):
    """What a front door names that gets to a guarded function past no mark, with its way there."""
    callers = {}
    for name, node in nodes.items():
        for named in node.names:
            callers.setdefault(named, []).append(name)
    ways = {name: [name] for name, node in nodes.items() if is_guarded(name, node)}
    found, waiting = {}, list(ways)
    for name in waiting:
        if nodes[name].marked or name.startswith(tuple(trusted)):
            continue
        if name.startswith(FRONT_DOORS):
            found[name] = ways[name]
            continue
        for caller in callers.get(name, []):
            if caller.startswith(FRONT_DOORS):
                found[name] = ways[name]
            elif caller not in ways:
                ways[caller] = [caller, *ways[name]]
                waiting.append(caller)
    return found
