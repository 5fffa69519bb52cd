"""The text of `--spec`: an equation between outputs and inputs, or any expression that is true."""

import random
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.expressions import ExpressionParser, truth, word_slices
from rp_bridge.hardware.design.operands import OperandTable
from rp_bridge.hardware.design.ports import Port, Tokens, listed, written
from rp_bridge.hardware.design.specification import (
    Operation,
    Specification,
    bounds,
    exact_width,
    is_sum_of_products,
    parts,
    slices,
    value,
    with_slices,
)

_TRIALS = 1000


@dataclass
class Equation:
    """The sides are compared modulo 2^width. An `OperandTable` numbers the slices' ports."""

    left: Specification
    right: Specification
    width: int
    text: str
    output: list[tuple[str, int]]
    """The port and the position of each output bit of the left side, least significant first."""
    is_plain: bool
    """Whether it says that those bits, as one word, are a sum of products."""
    is_modular: bool = True
    """Otherwise the text has no `=`: the left side is its truth, and the right side is 1."""
    names: dict[Specification, str] = field(default_factory=dict)
    """Of subexpressions."""

    @property
    def modulus_note(self) -> str | None:
        """None unless the modulus cuts off bits of the left side."""
        if exact_width(self.left)[0] <= self.width:
            return None
        return (
            f"The sides are compared modulo 2^{self.width}, which cuts off bits of the left side."
        )


def default_equation(ports: Sequence[Port], assumed: Collection[str]) -> str:
    """The one output is the unsigned product of the two inputs that are free."""
    inputs = [p for p in ports if p.direction == "input" and p.name not in assumed]
    if len(inputs) != 2:
        inputs = [port for port in inputs if not port.is_clock]
    outputs = [port for port in ports if port.direction == "output"]
    if len(inputs) != 2 or len(outputs) != 1:
        raise BridgeError(
            "give --spec unless there are two inputs and one output, "
            f"apart from the clock and what is assumed. {listed(ports)}"
        )
    return "{} = {} * {}".format(*(written(port.name) for port in (*outputs, *inputs)))


def parse_equation(
    text: str,
    ports: Sequence[Port],
    operands: OperandTable | None = None,
    subexpressions: Mapping[str, str] = {},
) -> Equation:
    """The table gains the ports that are read in other cycles than usual."""
    reader = partial(_Reader, ports, operands or OperandTable(ports), subexpressions)
    found = reader(text).equation()
    return _as_modular(found, reader) or found


def _as_modular(claim: Equation, reader: Callable[[str], "_Reader"]) -> Equation | None:
    """`x == y` as `x = y`, whose theorem is plainer, if the sides are too close to wrap around."""
    if claim.is_modular or claim.text.count("==") != 1:
        return None
    try:
        found = reader(claim.text.replace("==", "=")).equation()
    except BridgeError:
        return None
    ends = [*bounds(found.left), *bounds(found.right)]
    is_same = claim.left == Operation("=", found.left, found.right)
    is_close = not max(ends) - min(ends) >> found.width
    return replace(found, text=claim.text) if is_same and is_close else None


class _Reader:
    def __init__(
        self,
        ports: Sequence[Port],
        operands: OperandTable,
        subexpressions: Mapping[str, str],
        text: str,
    ) -> None:
        self._text = " ".join(text.split())
        self._tokens = Tokens("the specification", text, ports)
        self._operands, self._ports = operands, operands.ports
        self._subexpressions = subexpressions

    def _parser(self, wanted: str, barred: str = "") -> ExpressionParser:
        """A port of the barred direction must name its cycle."""
        usual = {kind: cycle for kind, cycle in self._operands.usual.items() if kind != barred}
        operand = partial(self._operands.read, wanted=wanted, usual=usual)
        return ExpressionParser(self._tokens, operand, self._subexpressions)

    def equation(self) -> Equation:
        tokens = self._tokens
        if not tokens.has("="):
            return self._truth()
        outputs = self._parser("an output port", barred="input")
        inputs = self._parser("an input port", barred="output")
        left = outputs.expression()
        word = word_slices(left)
        if not (left.width and (output := self._bits(word or slices(left.spec)))):
            tokens.fail(f"the left side names no output port. {listed(tokens.ports)}")
        tokens.expect("=")
        right = inputs.expression().spec
        tokens.finish("an operator")
        names = outputs.names | inputs.names
        is_plain = bool(word) and is_sum_of_products(right) and not names
        is_plain &= len(output) == left.width and not self._bits(slices(right))
        is_plain &= len(self._ports) == len(tokens.ports)  # No port is read in another cycle.
        self._require_effects(left.spec, left.width)
        return Equation(left.spec, right, left.width, self._text, output, is_plain, True, names)

    def _truth(self) -> Equation:
        parser = self._parser("a port")
        claim = truth(parser.expression().spec)
        self._tokens.finish("= or an operator")
        if not (output := self._bits(slices(claim))):
            self._tokens.fail(f"it names no output port. {listed(self._tokens.ports)}")
        return Equation(claim, 1, 1, self._text, output, False, False, parser.names)

    def _bits(self, operands: Sequence[Operation]) -> list[tuple[str, int]]:
        return [
            (self._ports[port].name, position)
            for _, port, low, width in operands
            if self._ports[port].direction in ("output", "internal")
            for position in range(low, low + width)
        ]

    def _require_effects(self, left: Specification, width: int) -> None:
        """Or the claim would seem to say something of an output, and not do so."""
        # A comparison has an effect, though samples may not find it.
        compared = slices(*(part for part in parts(left) if part[0] in ("<", "=")))
        for operand in (each for each in slices(left) if each not in compared):
            if not _has_effect(left, width, self._ports, operand):
                name, names = self._name(operand), map(self._name, slices(left))
                other = next((each for each in names if each != name), "low")
                self._tokens.fail(
                    f"{name} has no effect on the left side modulo 2^{width}, where {width} is the "
                    "width of the widest operand there. To compare more bits, join operands in "
                    f"braces, as in {{{name}, {other}}}. Or else leave {name} out."
                )

    def _name(self, operand: Operation) -> str:
        _, number, low, size = operand
        port = self._ports[number]
        if size == len(port.indices) or port.dimensions or port.fields:
            return port.name
        return f"{port.name}[{port.indices[low + size - 1]}:{port.indices[low]}]"


def _has_effect(left: Specification, width: int, ports: Sequence[Port], operand: Operation) -> bool:
    """Whether a case is found in which that operand alone changes the value."""
    chance, sizes = random.Random(0), [*(len(port.indices) for port in ports), operand[3]]
    # As a port of its own, since another operand may have some of its bits.
    apart = Operation(operand[0], len(ports), 0, operand[3])
    left = with_slices(left, lambda each: apart if each is operand else each)

    def sample(size: int) -> int:
        near = chance.getrandbits(chance.randint(0, size))
        return chance.choice([near, ~near, chance.getrandbits(size), 0, -1])

    for _ in range(_TRIALS):
        case = list(map(sample, sizes))
        before = value(left, case)
        case[-1] ^= sample(sizes[-1])
        if (value(left, case) - before) % (1 << width):
            return True
    return False
