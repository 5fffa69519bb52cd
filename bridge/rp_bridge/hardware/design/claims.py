"""From a claim's options to its equation, its cycles and its hypotheses."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.equations import Equation, operand_ports, parse_equation
from rp_bridge.hardware.design.expressions import ExpressionParser, truth
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.ports import Port, Tokens
from rp_bridge.hardware.design.specification import Operation, Specification, conjunction

RESET_CYCLE = -1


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


class Fixed(NamedTuple):
    port: str
    low: int
    width: int
    value: int
    first: int
    last: int


class Held(NamedTuple):
    port: str
    first: int
    last: int


class Operand(NamedTuple):
    """An input in some cycle or, with no cycle, an output in the last one."""

    port: str
    cycle: int | None


@dataclass
class Claim:
    """The design runs from the cycle `first` to `last`. Then its sides agree modulo 2^width."""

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

    @property
    def sides(self) -> tuple[Specification, Specification]:
        return self.left, self.right

    @property
    def cycles(self) -> range:
        return range(self.first, self.last + 1)


def parse_claim(options: ClaimOptions, ports: Sequence[Port]) -> tuple[Claim, Equation]:
    if not 0 <= options.latency <= MAX_LATENCY:
        raise BridgeError(f"the latency must be from 0 to {MAX_LATENCY:,}")
    first, last = RESET_CYCLE if options.reset else 0, options.latency
    cycles, subexpressions = range(first, last + 1), dict(options.let)
    for port in (port for port in ports if port.name in subexpressions):
        raise BridgeError(f"the subexpression {port.name} has the name of a port")
    general = [text for text in options.assume if not _is_setting(text, ports, subexpressions)]
    settings = [text for text in options.assume if text not in general]
    hypotheses = _Assumptions(ports, cycles).hypotheses(settings, options)
    assumed = [hypothesis.port for hypothesis in hypotheses if isinstance(hypothesis, Fixed)]
    equation = parse_equation(options.spec, ports, assumed, subexpressions)
    operands = [
        Operand(p.name, 0 if p.direction == "input" else None) for p in operand_ports(ports)
    ]
    claim = Claim(equation.left, equation.right, equation.width, operands, first, last, hypotheses)
    claim.is_modular, claim.names = equation.is_modular, dict(equation.names)
    conditions = [
        _condition(Tokens("--assume", text, ports), cycle, claim, subexpressions)
        for text in general
        for cycle in cycles
    ]
    claim.condition = conjunction(list(dict.fromkeys(conditions)))
    return claim, equation


def _is_setting(text: str, ports: Sequence[Port], subexpressions: Mapping[str, str]) -> bool:
    """Whether it gives bits of a port a constant value, as `op[1:0]@0 = 3` does."""
    tokens, variables = Tokens("--assume", text, ports), {port.name for port in ports}
    if tokens.peek().removeprefix("\\") not in variables:
        return False
    tokens.slice("input")
    if tokens.take("@"):
        tokens.integer()
    if not tokens.take("=", "=="):
        return False
    tokens.take("-")
    length = 3 if tokens.peek(1) == "::" else 1
    is_variable = tokens.peek().removeprefix("\\") in {*variables, *subexpressions}
    return not is_variable and tokens.peek(length) in ("", ";")


def _condition(
    tokens: Tokens, cycle: int, claim: Claim, subexpressions: Mapping[str, str]
) -> Specification:
    """In that cycle, for each input that names none. The claim gains operands and names."""

    def operand(tokens: Tokens) -> Operation:
        port, low, width, own_cycle = _timed_input(tokens, claim.cycles)
        timed = Operand(port.name, cycle if own_cycle is None else own_cycle)
        claim.operands += [timed] * (timed not in claim.operands)
        return Operation("unsigned", claim.operands.index(timed), low, width)

    parser = ExpressionParser(tokens, operand, subexpressions)
    left = parser.expression()
    found = truth(left.spec)
    if tokens.take("="):
        if not left.width or left.is_number:
            tokens.fail("the left side names no input port")
        sides = left.spec, parser.expression().spec
        found = Operation("=", *(("head", side, left.width) for side in sides))
    tokens.finish("an operator")
    claim.names = parser.names | claim.names
    return found


def _timed_input(tokens: Tokens, cycles: range | None) -> tuple[Port, int, int, int | None]:
    """A slice, and the cycle that follows it if there may be one."""
    port, low, width = tokens.slice("input")
    if port.is_clock and len(port.indices) == 1:
        tokens.fail(f"{port.name} is a clock")
    cycle = tokens.integer() if cycles and tokens.take("@") else None
    if cycles and cycle is not None and cycle not in cycles:
        tokens.fail(f"the cycles run from {cycles[0]} to {cycles[-1]}")
    return port, low, width, cycle


class _Setting(NamedTuple):
    port: Port
    mask: int
    bits: int
    cycle: int | None
    text: str


class _Assumptions:
    def __init__(self, ports: Sequence[Port], cycles: range) -> None:
        self._ports = ports
        self._cycles = cycles
        self._settings: dict[tuple[str, int], list[_Setting]] = {}

    def hypotheses(self, settings: Sequence[str], options: ClaimOptions) -> list[Fixed | Held]:
        self._assume([self._read("--assume", text) for text in settings])
        for text in options.reset:
            self._reset(self._read("--reset", text))
        held = dict.fromkeys(map(self._hold, options.hold))
        found: list[Fixed | Held] = []
        for port in dict.fromkeys(name for name, _ in self._settings):
            found += self._fixed(port)
        return found + [Held(port, 0, self._cycles[-1]) for port in held if self._cycles[-1]]

    def _read(self, option: str, text: str) -> _Setting:
        tokens = Tokens(option, text, self._ports)
        port, low, width, cycle = _timed_input(
            tokens, self._cycles if option == "--assume" else None
        )
        if not tokens.take("=="):
            tokens.expect("=")
        if tokens.peek(1) == "::":  # The port's enum needs no package.
            tokens.take(tokens.peek())
            tokens.take("::")
        name = tokens.take(*port.named_values)
        if port.named_values and not (name or tokens.at_number() or tokens.peek() == "-"):
            tokens.unexpected(f"a number or one of {', '.join(port.named_values)}")
        value = port.named_values[name] if name else tokens.integer()
        tokens.finish("the end")
        if not -(1 << width - 1) <= value < 1 << width:
            tokens.fail(f"the value does not fit in {width} bit{'s' * (width > 1)}")
        if option == "--reset" and width != 1:
            tokens.fail("a reset is one bit")
        mask = (1 << width) - 1 << low
        return _Setting(port, mask, value << low & mask, cycle, f"{option} {text!r}")

    def _add(self, setting: _Setting, cycle: int) -> None:
        others = self._settings.setdefault((setting.port.name, cycle), [])
        _require_agreement(setting, others)
        if setting not in others:
            others.append(setting)

    def _assume(self, settings: list[_Setting]) -> None:
        general = [setting for setting in settings if setting.cycle is None]
        for setting in general:
            _require_agreement(setting, general)
        for setting, cycle in itertools.product(settings, self._cycles):
            if setting.cycle is None:
                for other in settings:
                    if other.cycle == cycle and other.port == setting.port:
                        setting = setting._replace(mask=setting.mask & ~other.mask)
            if setting.cycle in (None, cycle):
                self._add(setting, cycle)

    def _reset(self, setting: _Setting) -> None:
        released = setting._replace(bits=setting.bits ^ setting.mask)
        for cycle in self._cycles:
            self._add(setting if cycle == RESET_CYCLE else released, cycle)

    def _hold(self, text: str) -> str:
        """What fixes a held port in one cycle fixes it in all."""
        tokens = Tokens("--hold", text, self._ports)
        port, _, width = tokens.slice("input")
        tokens.finish("the end")
        if width != len(port.indices) or (port.is_clock and width == 1):
            tokens.fail("name a whole input, other than the clock")
        cycles = range(self._cycles.stop)
        found = [s for cycle in cycles for s in self._settings.get((port.name, cycle), [])]
        for setting in {(s.mask, s.bits): s for s in found}.values():
            for cycle in cycles:
                self._add(setting._replace(text=f"{setting.text} with --hold {text!r}"), cycle)
        return port.name

    def _fixed(self, port: str) -> Iterator[Fixed]:
        """One hypothesis for each run of bits, and each run of cycles in which it stays."""
        runs: dict[tuple[int, int, int], list[list[int]]] = {}
        for cycle in self._cycles:
            mask = bits = 0
            for setting in self._settings.get((port, cycle), []):
                mask, bits = mask | setting.mask, bits | setting.bits & setting.mask
            low = 0
            for digit, digits in itertools.groupby(reversed(f"{mask:b}")):
                width = len(list(digits))
                if digit == "1":
                    spans = runs.setdefault((low, width, bits >> low & (1 << width) - 1), [])
                    if spans and spans[-1][1] == cycle - 1:
                        spans[-1][1] = cycle
                    else:
                        spans.append([cycle, cycle])
                low += width
        for (low, width, value), spans in runs.items():
            yield from (Fixed(port, low, width, value, first, last) for first, last in spans)


def _require_agreement(setting: _Setting, others: Sequence[_Setting]) -> None:
    for other in others:
        if other.port == setting.port and (setting.bits ^ other.bits) & setting.mask & other.mask:
            raise BridgeError(f"{setting.text} contradicts {other.text}")
