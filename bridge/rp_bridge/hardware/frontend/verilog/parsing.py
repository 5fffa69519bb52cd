"""Has slang parse the sources, in their synthesised view."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyslang
from pyslang.parsing import ParserOptions, PreprocessorOptions
from pyslang.syntax import SyntaxPrinter, SyntaxTree

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.limits import MAX_INCLUDE_DEPTH, MAX_INCLUDES, MAX_SYNTAX_DEPTH
from rp_bridge.hardware.frontend.sources import Sources, read_text, synthesised_view
from rp_bridge.hardware.frontend.verilog.diagnostics import has_errors, require_harmless

_PLAIN_VERILOG = '`begin_keywords "1364-2005"\n'


def shown(path: Path) -> str:
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


def text_of(*nodes: Any) -> str:
    """With no directive left."""
    printer = SyntaxPrinter().setIncludeDirectives(False).setSquashNewlines(False)
    for node in nodes:
        printer.print(node)
    return str(printer.str())


class Parsing:
    """`tree` is valid for as long as this object lives."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._texts: dict[Path, str] = {}
        # Where the synthesised view differs from a simulator's.
        self.omissions: list[str] = []
        self._files = list(dict.fromkeys(map(self._load, sources.files)))
        self._macros = {re.split("[=(]", d)[0]: d for d in ["SYNTHESIS=1", *sources.defines]}
        self._depth = 1
        self.is_plain_verilog = False
        self.manager: Any = None
        self.tree = self._parse()
        if has_errors(self.tree.diagnostics) and all(f.suffix == ".v" for f in sources.files):
            # Plain Verilog may use SystemVerilog's keywords as names.
            attempt, self.is_plain_verilog = (self.tree, self.manager), True
            self.tree = self._parse()
            if has_errors(self.tree.diagnostics):
                (self.tree, self.manager), self.is_plain_verilog = attempt, False
        require_harmless(self.tree.diagnostics, self.manager, self.place)
        self._require_unambiguous_includes()
        self._require_unambiguous_macros()
        self.size = sum(map(len, self._texts.values()))
        self.has_generate_case = any("endcase" in text for text in self._texts.values())
        self._texts.clear()

    def place(self, location: Any) -> str:
        manager = self.manager
        location = manager.getFullyExpandedLoc(location)
        name = manager.getFileName(location)
        if not name or name.startswith("<"):
            return "the command line"
        line, column = manager.getLineNumber(location), manager.getColumnNumber(location)
        return f"{shown(Path(os.path.abspath(name)))}:{line}:{column}"

    def _load(self, path: Path) -> Path:
        full = Path(os.path.realpath(path))
        if full not in self._texts:
            self._texts[full], places = synthesised_view(read_text(path), shown(full))
            self.omissions += places
        return full

    def _parse_once(self, predefines: list[str], prelude: str = "") -> tuple[Any, Any]:
        preprocessor, parser = PreprocessorOptions(), ParserOptions()
        preprocessor.predefines = predefines
        preprocessor.additionalIncludePaths = [*self._sources.include_folders, Path.cwd()]
        preprocessor.maxIncludeDepth = self._depth
        parser.maxRecursionDepth = MAX_SYNTAX_DEPTH
        # It looks an included file up by its real path, and so finds the text that we give it.
        manager = pyslang.SourceManager()
        loaded = {path: manager.assignText(str(path), text) for path, text in self._texts.items()}
        first = manager.assignText(_PLAIN_VERILOG * self.is_plain_verilog + prelude + "\n")
        buffers = [first, *(loaded[file] for file in self._files)]
        options = pyslang.Bag([preprocessor, parser])
        return SyntaxTree.fromBuffers(buffers, manager, options), manager

    def _parse(self) -> Any:
        """Goes one level of includes deeper at a time, as a cycle could double at each."""
        while True:
            tree, self.manager = self._parse_once([*self._macros.values()])
            includes = [include for include in tree.getIncludeDirectives() if include.buffer]
            self._require_finite(includes)
            buffers = {self._path(each.buffer.id): each.buffer.id for each in includes}
            new = [self._load(path) for path in buffers if path not in self._texts]
            if any(self._texts[path].encode() != path.read_bytes() + b"\n" for path in new):
                continue
            too_deep = pyslang.Diags.ExceededMaxIncludeDepth
            if self._depth == MAX_INCLUDE_DEPTH or all(
                d.code != too_deep for d in tree.diagnostics
            ):
                self._require_our_texts(buffers, new)
                return tree
            self._depth += 1

    def _path(self, buffer: Any) -> Path:
        return Path(os.path.realpath(self.manager.getFullPath(buffer)))

    def _require_our_texts(self, buffers: dict[Path, Any], unchanged: list[Path]) -> None:
        for path, buffer in buffers.items():
            text = self.manager.getSourceText(buffer).removesuffix("\0")
            if text + "\n" * (path in unchanged) != self._texts[path]:
                raise BridgeError(f"{shown(path)} changed while it was read")

    def _includers(self, buffer: Any) -> Iterator[Path]:
        while location := self.manager.getIncludedFrom(buffer):
            buffer = self.manager.getFullyExpandedLoc(location).buffer
            yield self._path(buffer)

    def _require_finite(self, includes: list[Any]) -> None:
        """A guard lets a file be entered from within itself, but only once."""
        for number, include in enumerate(includes):
            path = self._path(include.buffer.id)
            if number == MAX_INCLUDES:
                fault = f"there are more than {MAX_INCLUDES:,} includes"
            elif list(self._includers(include.buffer.id)).count(path) > 1:
                fault = f"{shown(path)} includes itself"
            else:
                continue
            raise BridgeError(f"{self.place(include.syntax.directive.location)}: {fault}")

    def _require_unambiguous_includes(self) -> None:
        """Tools differ on which comes first: the including file's folder, -I, or the current."""
        for include in self.tree.getIncludeDirectives():
            if include.buffer:
                path, includer = self._path(include.buffer.id), self._includers(include.buffer.id)
                listed = [folder / include.path for folder in self._sources.include_folders]
                others = [next(includer).parent / include.path, Path(include.path)]
                others += [other for other in listed if os.path.isfile(other)][:1]
                for other in filter(os.path.isfile, others):
                    if not other.samefile(path) and read_text(other) != read_text(path):
                        raise BridgeError(
                            f"{self.place(include.syntax.directive.location)}: simulators disagree "
                            f"on whether this includes {shown(path)} or {shown(other.resolve())}"
                        )

    def _require_unambiguous_macros(self) -> None:
        """Where a file defines a macro of the command line, some tools keep each definition."""
        names = "|".join(map(re.escape, self._macros))
        pattern = re.compile(rf"`(?:undefineall|(?:define|undef)\s+(?:{names})(?![\w$]))")
        for path, text in self._texts.items():
            if found := pattern.search(text):
                pairs = (define.partition("=") for define in self._macros.values())
                lines = [f"`define {name} {body if given else 1}" for name, given, body in pairs]
                other, _manager = self._parse_once([], "\n".join(lines))
                if text_of(other.root).split() == text_of(self.tree.root).split():
                    return
                line = text.count("\n", 0, found.start()) + 1
                raise BridgeError(
                    f"{shown(path)}:{line}: {found[0]} changes a macro of the command line, and "
                    "simulators disagree on which holds. Put `ifndef around it, or leave out -D."
                )
