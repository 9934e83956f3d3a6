"""Which global names a piece of code sets and reads."""

import ast
from collections.abc import Iterable, Mapping
from types import CodeType, FunctionType

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_SCOPES = (*_DEFINITIONS, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def assigned(nodes: Iterable[ast.AST]) -> set[str]:
    """The names that these statements may set, in the scope in which they stand."""
    names = set()
    for node in nodes:
        if isinstance(node, _DEFINITIONS):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif not isinstance(node, _SCOPES):
            names |= assigned(ast.iter_child_nodes(node))
    return names


def needed(statements: Iterable[ast.stmt]) -> set[str]:
    """The names that these statements may read before they have set them."""
    names: set[str] = set()
    known: set[str] = set()
    for statement in statements:
        names |= _read(statement) - known
        known |= assigned([statement])
    return names


def with_their_globals(names: Iterable[str], values: Mapping[str, object]) -> set[str]:
    """These names, and those that the notebook's functions among them use, at any depth."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) in found or name not in values:
            continue
        found.add(name)
        if isinstance(value := values[name], FunctionType) and value.__module__ == "__main__":
            waiting += _used_by(value.__code__)
    return found


def _used_by(code: CodeType) -> list[str]:
    inner = [each for each in code.co_consts if isinstance(each, CodeType)]
    return [*code.co_names, *(name for each in inner for name in _used_by(each))]


def _read(node: ast.AST) -> set[str]:
    if isinstance(node, ast.Name):
        return set() if isinstance(node.ctx, ast.Store) else {node.id}
    if isinstance(node, ast.For):
        return _read(node.iter) | (needed(node.body + node.orelse) - assigned([node.target]))
    children = list(ast.iter_child_nodes(node))
    names = set().union(*map(_read, children))
    if isinstance(node, ast.AugAssign):
        return names | assigned([node.target])
    if isinstance(node, _SCOPES):
        outside = _read(node.args) if hasattr(node, "args") else set()  # as in f(K=K)
        return (names - assigned(children)) | outside
    return names
