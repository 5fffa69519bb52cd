"""The text of `--spec`: outputs on the left side, and inputs on the right."""

import random
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.limits import MAX_SPEC_DEPTH, MAX_SPEC_SHIFT
from rp_bridge.hardware.design.ports import Port, Tokens, listed
from rp_bridge.hardware.design.specification import (
    Specification,
    exact_width,
    is_sum_of_products,
    slices,
    value,
)

_TRIALS = 1000


@dataclass
class Equation:
    """The sides are compared modulo 2^width. Ports are numbered as `operand_ports` lists them."""

    left: Specification
    right: Specification
    width: int
    text: str
    output: list[tuple[str, int]]
    """The port and the position of each bit of the left side, least significant first."""
    is_plain: bool
    """Whether it says that those bits, as one word, are a sum of products."""

    @property
    def modulus_note(self) -> str | None:
        """None unless the modulus cuts off bits of the left side."""
        if exact_width(self.left)[0] <= self.width:
            return None
        return (
            f"The sides are compared modulo 2^{self.width}, which cuts off bits of the left side."
        )


def operand_ports(ports: Sequence[Port]) -> list[Port]:
    return sorted(ports, key=lambda port: port.direction != "input")


def parse_equation(
    text: str | None, ports: Sequence[Port], assumed: Collection[str] = ()
) -> Equation:
    """Without a text: the one output is the unsigned product of the two inputs that are free."""
    if text is not None:
        return _Parser(text, ports).equation()
    inputs = [p for p in ports if p.direction == "input" and p.name not in assumed]
    if len(inputs) != 2:
        inputs = [port for port in inputs if not port.is_clock]
    outputs = [port for port in ports if port.direction == "output"]
    if len(inputs) != 2 or len(outputs) != 1:
        raise BridgeError(
            "give --spec unless there are two inputs and one output, "
            f"apart from the clock and what is assumed. {listed(ports)}"
        )
    result, a, b = (port.name for port in (*outputs, *inputs))
    equation = _Parser(f"\\{result} = \\{a} * \\{b}", ports).equation()
    equation.text = f"{result} = {a} * {b}"
    return equation


class _Parser:
    def __init__(self, text: str, ports: Sequence[Port]) -> None:
        self._text = text
        self._tokens = Tokens("the specification", text, ports)
        self._ports = operand_ports(ports)
        self._direction = "output"
        self._depth = 0
        # The operands of the left side, each with its width.
        self._words: list[tuple[Specification, int]] = []

    def equation(self) -> Equation:
        tokens = self._tokens
        left = self._shifted()
        if not self._words:
            tokens.fail(f"the left side names no output port. {listed(tokens.ports)}")
        tokens.expect("=")
        tokens.take("=")
        self._direction = "input"
        right = self._shifted()
        tokens.finish("+, -, *, >> or <<")
        output = [
            (self._ports[port].name, position)
            for _, port, low, width in slices(left)
            for position in range(low, low + width)
        ]
        is_plain = left == self._words[0][0] and is_sum_of_products(right)
        width = max(width for _, width in self._words)
        self._require_effects(left, width)
        return Equation(left, right, width, " ".join(self._text.split()), output, is_plain)

    def _require_effects(self, left: Specification, width: int) -> None:
        """Or the claim would seem to say something of an output, and not do so."""
        for operand in slices(left):
            _, number, low, size = operand
            if not _has_effect(left, width, self._ports, number, (1 << size) - 1 << low):
                name, names = self._name(operand), map(self._name, slices(left))
                other = next((each for each in names if each != name), "low")
                self._tokens.fail(
                    f"{name} has no effect on the left side modulo 2^{width}, where {width} is the "
                    "width of the widest operand there. To compare more bits, join operands in "
                    f"braces, as in {{{name}, {other}}}. Or else leave {name} out."
                )

    def _name(self, operand: tuple[Any, ...]) -> str:
        _, number, low, size = operand
        port = self._ports[number]
        if size == len(port.indices) or port.dimensions:
            return port.name
        return f"{port.name}[{port.indices[low + size - 1]}:{port.indices[low]}]"

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > MAX_SPEC_DEPTH:
            self._tokens.fail(f"it is nested more than {MAX_SPEC_DEPTH} deep")

    def _shifted(self) -> Specification:
        depth, result = self._depth, self._sum()
        while shift := self._tokens.take(">>", ">>>", "<<", "<<<"):
            self._deepen()
            count = self._tokens.number()
            if count > MAX_SPEC_SHIFT:
                self._tokens.fail(f"a shift is by at most {MAX_SPEC_SHIFT:,} bits")
            if self._tokens.peek() in ("+", "-", "*"):
                self._tokens.fail("a shift is by a plain number: put parentheses around the shift")
            result = (">>", result, count) if shift[0] == ">" else ("*", 1 << count, result)
        self._depth = depth
        return result

    def _sum(self) -> Specification:
        terms = [self._product()]
        while sign := self._tokens.take("+", "-"):
            terms.append(self._product() if sign == "+" else ("-", self._product()))
        return _nest("+", terms)

    def _product(self) -> Specification:
        factors = [self._factor()]
        while self._tokens.take("*"):
            factors.append(self._factor())
        return _nest("*", factors)

    def _factor(self) -> Specification:
        self._deepen()
        tokens = self._tokens
        result: Specification
        if tokens.take("-"):
            result = ("-", self._factor())
        elif tokens.take("("):
            result = self._shifted()
            tokens.expect(")")
        elif tokens.at_number():
            result = tokens.number()
        elif tokens.peek(1) == "(" and (name := tokens.take("min", "max")):
            tokens.expect("(")
            first = self._shifted()
            tokens.expect(",")
            result = (name, first, self._shifted())
            tokens.expect(")")
        elif kind := tokens.take("signed", "unsigned", "$signed", "$unsigned"):
            tokens.take("'")
            tokens.expect("(")
            result = self._operand(kind.removeprefix("$"))
            tokens.expect(")")
        else:
            result = self._operand("unsigned")
        self._depth -= 1
        return result

    def _operand(self, kind: str) -> Specification:
        """A slice, or slices in braces. Only the first of those has a sign."""
        tokens = self._tokens
        braces = tokens.take("{")
        pieces = [tokens.slice(self._direction)]
        while braces and tokens.take(","):
            pieces.append(tokens.slice(self._direction))
        if braces:
            tokens.expect("}")
        terms: list[Specification] = []
        place = 0
        while pieces:
            port, low, width = pieces.pop()
            piece = ("unsigned" if pieces else kind, self._ports.index(port), low, width)
            terms.append(("*", 1 << place, piece) if place else piece)
            place += width
        word = _nest("+", terms)
        if self._direction == "output":
            self._words.append((word, place))
        return word


def _has_effect(
    left: Specification, width: int, ports: Sequence[Port], number: int, mask: int
) -> bool:
    """Whether a case is found in which those bits of that port change the value."""
    chance = random.Random(0)

    def sample(size: int) -> int:
        near = chance.getrandbits(chance.randint(0, size))
        return chance.choice([near, ~near, chance.getrandbits(size), 0, -1])

    for _ in range(_TRIALS):
        case = [sample(len(port.indices)) for port in ports]
        before = value(left, case)
        case[number] ^= sample(mask.bit_length()) & mask
        if (value(left, case) - before) % (1 << width):
            return True
    return False


def _nest(operator: str, operands: Sequence[Specification]) -> Specification:
    """As ACL2's + and * nest, until a long list needs balancing to stay shallow."""
    if len(operands) == 1:
        return operands[0]
    split = 1 if len(operands) <= 16 else len(operands) // 2
    return operator, _nest(operator, operands[:split]), _nest(operator, operands[split:])
