"""Has slang elaborate the sources."""

import re
from typing import Any

import pyslang
from pyslang.ast import Compilation, CompilationFlags, CompilationOptions, SymbolKind
from pyslang.syntax import SyntaxKind, SyntaxTree

from rp_bridge.errors import BridgeError, first_few
from rp_bridge.hardware.design.limits import (
    MAX_GENERATE_ROUNDS,
    MAX_INSTANCE_ARRAY,
    MAX_INSTANCE_DEPTH,
)
from rp_bridge.hardware.frontend.liberty.cells import LibraryCells
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.frontend.verilog import dead_selects
from rp_bridge.hardware.frontend.verilog.diagnostics import require_harmless
from rp_bridge.hardware.frontend.verilog.faults import Refused, Untraceable
from rp_bridge.hardware.frontend.verilog.forecast import require_moderate_size
from rp_bridge.hardware.frontend.verilog.parsing import Parsing, text_of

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
_SCOPES = (SymbolKind.GenerateBlock, SymbolKind.GenerateBlockArray, SymbolKind.InstanceArray)
# A longer text is written out by a tool, and a forecast of its size would only slow the reading.
_MAX_FORECAST_CHARACTERS = 4_000_000


class Elaboration:
    """`top` is the top instance. It is valid for as long as this object lives."""

    def __init__(self, sources: Sources) -> None:
        _check_names(sources)
        self.sources = sources
        self._cells = LibraryCells([path.resolve() for path in sources.liberty])
        parsing = self._parsing = Parsing(sources)
        self.place, self.omissions = parsing.place, parsing.omissions
        self.is_plain_verilog = parsing.is_plain_verilog
        self._cell_trees: list[Any] = []
        self._respelt: list[Any] = []
        used = self._cells.texts_for(self.preprocessed()) if sources.liberty else {}
        self.cell_models = "".join(used.values())
        for path, text in used.items():
            buffer = parsing.manager.assignText(str(path), text)
            self._cell_trees.append(SyntaxTree.fromBuffers([buffer], parsing.manager))
        self.warnings = self._elaborate()
        self._check_parameters()
        if self._cells.modules:
            self._check_cell_pins(self.top.body)
        if parsing.has_generate_case and dead_selects.may_hide_a_generate_case(parsing.tree):
            self.respell_selects()

    @property
    def syntax(self) -> Any:
        return self._parsing.tree.root

    def preprocessed(self) -> str:
        """The whole design as one text."""
        return text_of(self.syntax, *(tree.root for tree in self._cell_trees))

    def parameter_values(self) -> dict[str, str]:
        names = [name for name in self.sources.parameters if name in self._settable()]
        return {name: str(self.top.body.find(name).value) for name in names}

    def respell_selects(self) -> bool:
        """Elaborates again, as `dead_selects.py` says. False if that has been done."""
        if self._respelt:
            return False
        self._respelt = dead_selects.respelt(self._parsing.tree)
        # Symbols of the first elaboration may still be held.
        self._respelt.append(self._compilation)
        self._elaborate()
        return True

    def _elaborate(self) -> list[str]:
        """Gives the warnings."""
        self._compilation = self._compile(self._overrides())
        self.top = self._find_top(self._compilation)
        if self._parsing.size <= _MAX_FORECAST_CHARACTERS:
            try:
                require_moderate_size(self.top)
            except Untraceable as obstacle:
                raise Refused(f"{self.place(obstacle.cause.location)}: {obstacle}") from None
        return self._report(self._compilation)

    def _report(self, compilation: Any) -> list[str]:
        return require_harmless(compilation.getAllDiagnostics(), self._parsing.manager, self.place)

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
        options.topModules = {self.sources.top} if self.sources.top else set()
        options.paramOverrides = [f"{name}={value}" for name, value in parameters.items()]
        options.defaultTimeScale = pyslang.TimeScale.fromString("1ns/1ns")
        options.maxGenerateSteps = MAX_GENERATE_ROUNDS
        options.maxInstanceArray = MAX_INSTANCE_ARRAY
        options.maxInstanceDepth = MAX_INSTANCE_DEPTH
        compilation = Compilation(pyslang.Bag([options]))
        for tree in (self._respelt[0] if self._respelt else self._parsing.tree, *self._cell_trees):
            compilation.addSyntaxTree(tree)
        return compilation

    def _find_top(self, compilation: Any) -> Any:
        others = () if self.sources.top else {*self._cells.modules, *self.sources.references}
        tops = [top for top in compilation.getRoot().topInstances if top.name not in others]
        if len(tops) == 1:
            return tops[0]
        if tops:
            listed = ", ".join(first_few([top.name for top in tops], 20))
            option = "--reference" if self.sources.is_reference else "--top"
            raise BridgeError(f"give {option}: nothing instantiates any of {listed}")
        if self.sources.top:
            self._report(compilation)
        raise BridgeError("no module can be the top one: give --top, and --param where needed")

    def _overrides(self) -> dict[str, str]:
        """The parameters, with each bare name of a value of the parameter's enum as a number."""
        parameters = dict(self.sources.parameters)
        if any(map(IDENTIFIER.fullmatch, parameters.values())):
            draft = self._compile({n: "0" if IDENTIFIER.fullmatch(v) else v
                                   for n, v in parameters.items()})  # fmt: skip
            for symbol in self._find_top(draft).body.parameters:
                if symbol.kind == SymbolKind.Parameter and symbol.type.isEnum:
                    for member in symbol.type.canonicalType:
                        if parameters.get(symbol.name) == member.name:
                            parameters[symbol.name] = str(member.value)
        return parameters

    def _settable(self) -> list[str]:
        return [
            symbol.name
            for symbol in self.top.body.parameters
            if symbol.kind == SymbolKind.Parameter and not symbol.isLocalParam
        ]

    def _check_parameters(self) -> None:
        settable = self._settable()
        for name in self.sources.parameters:
            if name not in settable and not self.sources.is_reference:
                raise BridgeError(
                    f"{self.top.name} has no parameter {name} that can be set. "
                    f"It has: {', '.join(settable) or 'none'}."
                )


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
