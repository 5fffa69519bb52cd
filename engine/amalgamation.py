"""Joins the engine's modules that have a .pxd file into the source of one extension.

C cannot inline a call from one extension into another, and most of the engine's calls are to small
methods of the term table. One extension also takes half the time to compile.
"""

import ast
import re
import runpy
from collections.abc import Iterator
from graphlib import TopologicalSorter
from pathlib import Path

EXTENSION = "rp_engine._compiled"
_CONSTANTS = re.compile(r"cdef int ([A-Z_, ]+)")


def amalgamate(engine: Path, folder: Path) -> Path:
    """Writes the source into the folder, with its .pxd. A file that would not change is left."""
    paths = {
        ".".join(path.relative_to(engine).with_suffix("").parts): path
        for path in sorted((engine / "rp_engine").rglob("*.py"))
    }
    trees = {name: ast.parse(path.read_text()) for name, path in paths.items()}
    imports = {name: _imported_by(tree) for name, tree in trees.items()}
    joined = [
        name
        for name in TopologicalSorter(imports).static_order()
        if name in paths and paths[name].with_suffix(".pxd").exists()
    ]
    _require_distinct_names({name: trees[name] for name in joined})
    package = engine / "rp_engine"
    built_from = runpy.run_path(str(package / "freshness.py"))["checksums"](package)
    lines = ["from rp_engine.freshness import require_fresh", f"require_fresh({built_from})"]
    # A module that is not compiled may import one that is, while the extension is still loading.
    lines += ["import sys", f"sys.modules.update(dict.fromkeys({joined}, sys.modules[__name__]))"]
    for name in joined:
        lines += [f"# {name}", *_without_imports(paths[name].read_text(), trees[name], joined)]
        # Python does not see a constant that has become a variable of C.
        own = [bound for bound, origin in _globals(trees[name], name) if origin == name]
        lines += [f"globals()[{constant!r}] = {constant}" for constant in filter(str.isupper, own)]
    source = folder / f"{EXTENSION.replace('.', '/')}.py"
    source.parent.mkdir(parents=True, exist_ok=True)
    headers = _declarations([paths[name].with_suffix(".pxd") for name in joined])
    for path, text in ((source, "\n".join(lines)), (source.with_suffix(".pxd"), headers)):
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
    return source


def _imported_by(tree: ast.Module) -> list[str]:
    return [node.module or "" for node in tree.body if isinstance(node, ast.ImportFrom)]


def _without_imports(text: str, tree: ast.Module, joined: list[str]) -> list[str]:
    lines = text.splitlines()
    for node in reversed(tree.body):
        if isinstance(node, ast.ImportFrom) and node.module in joined:
            del lines[node.lineno - 1 : node.end_lineno]
    return lines


def _declarations(headers: list[Path]) -> str:
    lines: list[str] = []
    constants: dict[str, None] = {}
    for line in "\n".join(header.read_text() for header in headers).splitlines():
        if found := _CONSTANTS.fullmatch(line):
            constants.update(dict.fromkeys(found[1].split(", ")))
        elif not line.startswith("from rp_engine"):
            lines.append(line)
    return "\n".join([f"cdef int {', '.join(constants)}", *lines, ""])


def _require_distinct_names(trees: dict[str, ast.Module]) -> None:
    origins: dict[str, str] = {}
    for module, tree in trees.items():
        for name, origin in _globals(tree, module):
            if origins.setdefault(name, origin) != origin:
                raise SystemExit(f"{origins[name]} and {origin} both define {name}: rename one")


def _globals(tree: ast.Module, module: str) -> Iterator[tuple[str, str]]:
    """Each name, with the module that it comes from."""
    for node in tree.body:
        if isinstance(node, ast.ImportFrom):
            yield from ((alias.asname or alias.name, node.module or "") for alias in node.names)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, module
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield from ((n.id, module) for n in ast.walk(target) if isinstance(n, ast.Name))
