"""Has slang parse and elaborate the sources."""

import os
import re
from pathlib import Path
from typing import Any

import pyslang
from pyslang.ast import Compilation, CompilationFlags, CompilationOptions, SymbolKind
from pyslang.parsing import ParserOptions, PreprocessorOptions
from pyslang.syntax import SyntaxKind, SyntaxPrinter, SyntaxTree

from rp_bridge.errors import BridgeError, first_few
from rp_bridge.verilog.liberty import LibraryCells
from rp_bridge.verilog.sources import Sources, read_text, synthesised_view

IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_$]*")

# What the standard forbids but simulators take, with one meaning.
_LENIENCE = (
    CompilationFlags.AllowUseBeforeDeclare
    | CompilationFlags.AllowHierarchicalConst
    | CompilationFlags.AllowMergingAnsiPorts
    | CompilationFlags.AllowBareValParamAssignment
    | CompilationFlags.RelaxEnumConversions
    | CompilationFlags.RelaxStringConversions
)
# slang only warns of these, but then drops or guesses something.
_ERRORS = ("duplicate-definition", "redefinition", "unknown-sys-name", "dup-defparam")
_PLAIN_VERILOG = '`begin_keywords "1364-2005"\n'
_MAX_ERRORS = 10
_SCOPES = (SymbolKind.GenerateBlock, SymbolKind.GenerateBlockArray, SymbolKind.InstanceArray)


def _shown(path: Path) -> str:
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


class Elaboration:
    """`top` is the top instance. It is valid for as long as this object lives."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._texts: dict[Path, str] = {}
        # Where the synthesised view differs from a simulator's.
        self.omissions: list[str] = []
        self.warnings: list[str] = []
        self._manager: Any = None
        _check_names(sources)
        self._cells = LibraryCells([path.resolve() for path in sources.liberty])
        self._files = list(dict.fromkeys(map(self._load, sources.files)))
        self._tree = self._parse(plain=False)
        if self._errors(self._tree.diagnostics) and all(f.suffix == ".v" for f in sources.files):
            # Plain Verilog may use SystemVerilog's keywords as names.
            attempt, self._tree = (self._tree, self._manager), self._parse(plain=True)
            if self._errors(self._tree.diagnostics):
                self._tree, self._manager = attempt
        self._report(self._tree.diagnostics)
        self._texts.clear()
        self._cell_trees: list[Any] = []
        used = self._cells.texts_for(self.preprocessed()) if sources.liberty else {}
        for path, text in used.items():
            buffer = self._manager.assignText(str(path), text)
            self._cell_trees.append(SyntaxTree.fromBuffers([buffer], self._manager))
        self._compilation = self._compile(self._overrides())
        self.top = self._find_top(self._compilation)
        self.warnings = self._report(self._compilation.getAllDiagnostics())
        self._check_parameters()
        if self._cells.modules:
            self._check_cell_pins(self.top.body)

    def place(self, location: Any) -> str:
        manager = self._manager
        location = manager.getFullyExpandedLoc(location)
        name = manager.getFileName(location)
        if not name or name.startswith("<"):
            return "the command line"
        line, column = manager.getLineNumber(location), manager.getColumnNumber(location)
        return f"{_shown(Path(name))}:{line}:{column}"

    def preprocessed(self) -> str:
        """The whole design as one text, with no directive left."""
        printer = SyntaxPrinter().setIncludeDirectives(False).setSquashNewlines(False)
        for tree in (self._tree, *self._cell_trees):
            printer.print(tree.root)
        return str(printer.str())

    def parameter_values(self) -> dict[str, str]:
        return {name: str(self.top.body.find(name).value) for name in self._sources.parameters}

    def _load(self, path: Path) -> Path:
        full = path.resolve()
        if full not in self._texts:
            self._texts[full], places = synthesised_view(read_text(path), _shown(full))
            self.omissions += places
        return full

    def _parse(self, plain: bool) -> Any:
        """Parses again if slang has included a file whose text needed cleaning."""
        preprocessor, parser = PreprocessorOptions(), ParserOptions()
        preprocessor.predefines = ["SYNTHESIS=1", *self._sources.defines][::-1]
        preprocessor.additionalIncludePaths = [*self._sources.include_folders, Path.cwd()]
        parser.maxRecursionDepth = 20_000
        while True:
            manager = self._manager = pyslang.SourceManager()
            manager.setDisableProximatePaths(True)
            loaded = {path: manager.assignText(str(path), t) for path, t in self._texts.items()}
            buffers = [manager.assignText(_PLAIN_VERILOG)] * plain + [
                loaded[f] for f in self._files
            ]
            tree = SyntaxTree.fromBuffers(buffers, manager, pyslang.Bag([preprocessor, parser]))
            found = [include.buffer.id for include in tree.getIncludeDirectives()]
            paths = {manager.getFullPath(buffer).resolve(): None for buffer in found if buffer}
            new = [self._load(path) for path in paths if path not in loaded]
            if all(self._texts[path].encode() == path.read_bytes() + b"\n" for path in new):
                return tree

    def _check_cell_pins(self, scope: Any) -> None:
        for member in scope:
            if member.kind in _SCOPES:
                self._check_cell_pins(member)
            elif member.kind == SymbolKind.Instance:
                name = member.definition.name
                if name not in self._cells.modules:
                    self._check_cell_pins(member.body)
                elif any(
                    j.kind == SyntaxKind.OrderedPortConnection for j in member.syntax.connections
                ):
                    raise BridgeError(
                        f"{self.place(member.location)}: the pins of {name} must be connected by "
                        "name, as Liberty gives them no order"
                    )

    def _compile(self, parameters: dict[str, str]) -> Any:
        options = CompilationOptions()
        options.flags = _LENIENCE
        options.topModules = {self._sources.top} if self._sources.top else set()
        options.paramOverrides = [f"{name}={value}" for name, value in parameters.items()]
        options.defaultTimeScale = pyslang.TimeScale.fromString("1ns/1ns")
        options.maxGenerateSteps = options.maxInstanceArray = 1 << 22
        options.maxInstanceDepth = 1000
        compilation = Compilation(pyslang.Bag([options]))
        for tree in (self._tree, *self._cell_trees):
            compilation.addSyntaxTree(tree)
        return compilation

    def _find_top(self, compilation: Any) -> Any:
        cells = () if self._sources.top else self._cells.modules
        tops = [top for top in compilation.getRoot().topInstances if top.name not in cells]
        if len(tops) == 1:
            return tops[0]
        if tops:
            listed = ", ".join(first_few([top.name for top in tops], 20))
            raise BridgeError(f"give --top: nothing instantiates any of {listed}")
        self._report(compilation.getAllDiagnostics())
        raise BridgeError("no module can be the top one: give --top, and --param where needed")

    def _overrides(self) -> dict[str, str]:
        """The parameters, with each bare name of a value of the parameter's enum as a number."""
        parameters = dict(self._sources.parameters)
        if any(map(IDENTIFIER.fullmatch, parameters.values())):
            draft = self._compile({n: "0" if IDENTIFIER.fullmatch(v) else v
                                   for n, v in parameters.items()})  # fmt: skip
            for symbol in self._find_top(draft).body.parameters:
                if symbol.kind == SymbolKind.Parameter and symbol.type.isEnum:
                    for member in symbol.type.canonicalType:
                        if parameters.get(symbol.name) == member.name:
                            parameters[symbol.name] = str(member.value)
        return parameters

    def _check_parameters(self) -> None:
        settable = [
            symbol.name
            for symbol in self.top.body.parameters
            if symbol.kind == SymbolKind.Parameter and not symbol.isLocalParam
        ]
        for name in self._sources.parameters:
            if name not in settable:
                raise BridgeError(
                    f"{self.top.name} has no parameter {name} that can be set. "
                    f"It has: {', '.join(settable) or 'none'}."
                )

    def _engine(self) -> Any:
        engine = pyslang.DiagnosticEngine(self._manager)
        engine.setWarningOptions(["default", *(f"error={name}" for name in _ERRORS)])
        return engine

    def _errors(self, diagnostics: Any) -> bool:
        return any(diagnostic.isError() for diagnostic in diagnostics)

    def _report(self, diagnostics: Any) -> list[str]:
        """Raises if there are errors, and else gives the warnings."""
        engine, severities = self._engine(), pyslang.DiagnosticSeverity
        errors: list[str] = []
        warnings: list[str] = []
        for diagnostic in diagnostics:
            severity = engine.getSeverity(diagnostic.code, diagnostic.location)
            is_error = diagnostic.isError() or severity in (severities.Error, severities.Fatal)
            if is_error or severity == severities.Warning:
                text = f"{self.place(diagnostic.location)}: {engine.formatMessage(diagnostic)}"
                (errors if is_error else warnings).append(text)
        if errors:
            more = len(errors) - _MAX_ERRORS
            lines = errors[:_MAX_ERRORS] + [f"and {more:,} more"] * (more > 0)
            raise BridgeError("\n  ".join(["cannot read the Verilog:", *lines]))
        return warnings


def _check_names(sources: Sources) -> None:
    if not sources.files:
        raise BridgeError("name a Verilog file, or a list of them with -f")
    names = [re.split("[=(]", define)[0] for define in sources.defines] + [*sources.parameters]
    for name in names + ([] if sources.top is None else [sources.top]):
        if not IDENTIFIER.fullmatch(name):
            raise BridgeError(f"{name!r} is not a simple Verilog identifier")
    for text in (*sources.defines, *sources.parameters.values()):
        if "\n" in text or "\r" in text:
            raise BridgeError(f"a macro or a parameter must be on one line, unlike {text!r}")
