"""From a claim's options to its equation, its cycles and its hypotheses."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.equations import Equation, default_equation, parse_equation
from rp_bridge.hardware.design.expressions import ExpressionParser, truth
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.operands import Operand, OperandTable
from rp_bridge.hardware.design.ports import Port, Tokens
from rp_bridge.hardware.design.settings import (
    Fixed,
    Held,
    InputSettings,
    is_setting,
    require_no_clock,
    reset_length,
)
from rp_bridge.hardware.design.specification import Operation, Specification, conjunction, slices


class ReferenceSource(NamedTuple):
    """With no module, the top one of the files. With no files, those of the design."""

    module: str | None
    files: tuple[Path, ...] = ()


def reference_source(module: str | None, files: Sequence[Path]) -> ReferenceSource | None:
    return None if module is None and not files else ReferenceSource(module, tuple(files))


@dataclass(frozen=True)
class ClaimOptions:
    """As the user wrote them."""

    name: str = ""
    spec: str | None = None
    latency: int = 0
    assume: tuple[str, ...] = ()
    reset: tuple[str, ...] = ()
    hold: tuple[str, ...] = ()
    let: tuple[tuple[str, str], ...] = ()
    """The name and the text of each subexpression."""
    when: str | None = None
    reference: ReferenceSource | None = None
    reference_latency: int = 0
    map: tuple[str, ...] = ()


class Handshake(NamedTuple):
    """The test is true in some cycle from 1 to `last`. The claim is about the first such."""

    test: Specification
    last: int


@dataclass
class Claim:
    """The design runs from the cycle `first` to `last`. Its sides agree modulo 2^width."""

    left: Specification
    right: Specification
    width: int
    operands: list[Operand]
    """What the slices' numbers stand for."""
    first: int
    last: int
    hypotheses: list[Fixed | Held]
    condition: Specification = 1
    """The assumptions that do not just fix bits."""
    is_modular: bool = True
    """Otherwise the left side is a truth, and the right side is 1."""
    names: dict[Specification, str] = field(default_factory=dict)
    when: Handshake | None = None
    reference: Netlist | None = None
    """It runs on the design's inputs, and its registers have a start of their own."""
    tied_clocks: frozenset[frozenset[str]] = frozenset()
    """Each group of ports is one clock."""

    @property
    def sides(self) -> tuple[Specification, Specification]:
        return self.left, self.right

    @property
    def cycles(self) -> range:
        return range(self.first, self.last + 1)

    def read(self, kind: str) -> Iterator[tuple[Operand, range]]:
        """Each slice of that kind of operand, with its positions."""
        tests = [self.when.test] if self.when else []
        for _, number, low, width in slices(*self.sides, self.condition, *tests):
            if self.operands[number].kind == kind:
                yield self.operands[number], range(low, low + width)


def parse_claim(options: ClaimOptions, ports: Sequence[Port]) -> tuple[Claim, Equation]:
    """The run lasts for the latency, or until the last cycle that the specification reads."""
    _require_sense(options, ports)
    subexpressions, resets = dict(options.let), list(map(reset_length, options.reset))
    ties = {text: pair for text in options.assume if (pair := _tied_pair(text, ports))}
    assume = [text for text in options.assume if text not in ties]
    settings = [text for text in assume if is_setting(text, ports, subexpressions)]
    first = -max((length for _, length in resets), default=0)
    latencies = options.latency if options.when is None else None, options.reference_latency
    table = OperandTable(ports, range(first, MAX_LATENCY + 1), *latencies)
    if (text := options.spec) is None:
        fixed = (Tokens("", each, ports).port() for each in (*settings, *options.reset))
        text = default_equation(ports, {p.name for p in fixed if p}.union(*ties.values()))
    equation = parse_equation(text, ports, table, subexpressions)
    claim = Claim(equation.left, equation.right, equation.width, [], first, 0, [])
    claim.is_modular, claim.names = equation.is_modular, dict(equation.names)
    own = [port for port in ports if port.direction != "reference"]
    facts = _Facts(own, table, subexpressions)
    if options.when is not None:
        claim.when = Handshake(facts.handshake_test(options.when), options.latency)
    claim.operands = list(table.numbers)
    named = [each.cycle or 0 for kind in table.usual for each, _ in claim.read(kind)]
    claim.last = max([options.latency, *named])
    table.cycles = claim.cycles
    claim.hypotheses = InputSettings(own, claim.cycles).hypotheses(settings, resets, options.hold)
    conditions = [
        facts.assumption(text, cycle)
        for text in assume
        if text not in settings
        for cycle in claim.cycles
    ]
    claim.condition = conjunction(list(dict.fromkeys(conditions)))
    claim.operands, claim.names = list(table.numbers), facts.names | claim.names
    for pair in ties.values():
        touched = {group for group in claim.tied_clocks if group & pair}
        claim.tied_clocks = claim.tied_clocks - touched | {pair.union(*touched)}
    return claim, equation


def _require_sense(options: ClaimOptions, ports: Sequence[Port]) -> None:
    if not all(0 <= n <= MAX_LATENCY for n in (options.latency, options.reference_latency)):
        raise BridgeError(f"the latency must be from 0 to {MAX_LATENCY:,}")
    if options.when is not None and not options.latency:
        raise BridgeError("--when needs --latency, which is the last cycle to wait for")
    if not options.reference and (options.map or options.reference_latency):
        raise BridgeError("--map and --reference-latency need --reference")
    for port in (port for port in ports if port.name in dict(options.let) and not port.path):
        raise BridgeError(f"the subexpression {port.name} has the name of a port")


def _tied_pair(text: str, ports: Sequence[Port]) -> frozenset[str] | None:
    """If it says that two inputs of one bit are equal, and one of them is a clock."""
    tokens = Tokens("--assume", text, ports)
    names = {tokens.peek(n).removeprefix("\\") for n in (0, 2)}
    pair = [p for p in ports if p.name in names and p.direction == "input" and len(p.indices) == 1]
    is_equation = tokens.peek(1) in ("=", "==") and not tokens.peek(3)
    is_tie = is_equation and len(pair) == 2 and any(port.is_clock for port in pair)
    return frozenset(names) if is_tie else None


class _Facts:
    """Reads `--assume` and `--when`: expressions that are true, or equations that are modular."""

    def __init__(
        self, ports: Sequence[Port], table: OperandTable, subexpressions: Mapping[str, str]
    ) -> None:
        self._ports, self._table, self._subexpressions = ports, table, subexpressions
        self.names: dict[Specification, str] = {}

    def assumption(self, text: str, cycle: int) -> Specification:
        """In that cycle, for each input that names none."""
        tokens = Tokens("--assume", text, self._ports)
        return self._read(tokens, "an input port", {"input": cycle})

    def handshake_test(self, text: str) -> Specification:
        tokens = Tokens("--when", text, self._ports)
        found = self._read(tokens, "a port", dict.fromkeys(self._table.usual))
        if all(self._table.ports[number].direction == "input" for _, number, _, _ in slices(found)):
            tokens.fail("it names no output port")
        return found

    def _read(self, tokens: Tokens, wanted: str, usual: Mapping[str, int | None]) -> Specification:
        def operand(tokens: Tokens) -> Operation:
            found = self._table.read(tokens, wanted, usual)
            require_no_clock(tokens, self._table.ports[found[1]])
            return found

        parser = ExpressionParser(tokens, operand, self._subexpressions)
        left = parser.expression()
        found = truth(left.spec)
        if tokens.take("="):
            if not left.width or left.is_number:
                tokens.fail("the left side names no input port")
            sides = left.spec, parser.expression().spec
            found = Operation("=", *(("head", side, left.width) for side in sides))
        tokens.finish("an operator")
        self.names = parser.names | self.names
        return found
