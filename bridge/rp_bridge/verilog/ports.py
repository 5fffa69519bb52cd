"""A module's ports, and the text of a specification over them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

from rp_bridge.errors import BridgeError
from rp_bridge.verilog.specification import Specification

_TOKEN = re.compile(
    r"\d*'[hH][0-9a-fA-F_]+|\d*'[dDbBoO][0-9_]+|\d\w*|\\\S+|\$?[A-Za-z_][\w$]*|\S", re.ASCII
)
_RADIXES = {"h": 16, "d": 10, "o": 8, "b": 2}
_MAX_DEPTH = 50


@dataclass(frozen=True)
class Port:
    name: str
    direction: str
    indices: range
    """The index that Verilog gives each bit, least significant first."""


@dataclass
class Claim:
    output: list[tuple[str, int]]
    """The port and the position within it of each bit, least significant first."""
    spec: Specification
    text: str


def parse_claim(text: str | None, ports: Sequence[Port]) -> Claim:
    """Without a text: the one output is the unsigned product of the two inputs."""
    if text is not None:
        return _Parser(text, ports).claim()
    inputs = [port for port in ports if port.direction == "input"]
    outputs = [port for port in ports if port.direction == "output"]
    if len(inputs) != 2 or len(outputs) != 1:
        raise BridgeError(f"give --spec unless there are two inputs and one output. {_list(ports)}")
    factors = [("unsigned", number, 0, len(port.indices)) for number, port in enumerate(inputs)]
    bits = [(outputs[0].name, position) for position in range(len(outputs[0].indices))]
    return Claim(bits, ("*", *factors), f"{outputs[0].name} = {inputs[0].name} * {inputs[1].name}")


def _list(ports: Sequence[Port]) -> str:
    named = [f"{p.direction} {p.name}[{p.indices[-1]}:{p.indices[0]}]" for p in ports]
    return f"The ports are: {', '.join(named) or 'none'}."


class _Parser:
    def __init__(self, text: str, ports: Sequence[Port]) -> None:
        self._text = text
        self._ports = ports
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        self._depth = 0

    def claim(self) -> Claim:
        braces = self._take("{")
        output: list[tuple[str, int]] = []
        while not output or (braces and self._take(",")):
            port, low, width = self._slice("output")
            output[:0] = [(port.name, position) for position in range(low, low + width)]
        if braces:
            self._expect("}")
        self._expect("=")
        self._take("=")
        spec = self._sum()
        self._take(";")
        if self._tokens[-1]:
            self._unexpected("+, - or *")
        return Claim(output, spec, " ".join(self._text.split()))

    def _fail(self, reason: str) -> NoReturn:
        raise BridgeError(f"in the specification {self._text!r}: {reason}")

    def _unexpected(self, wanted: str) -> NoReturn:
        found = repr(self._tokens[-1]) if self._tokens[-1] else "the end"
        self._fail(f"expected {wanted} but found {found}")

    def _take(self, token: str) -> bool:
        return self._tokens[-1] == token and bool(self._tokens.pop())

    def _expect(self, token: str) -> None:
        if not self._take(token):
            self._unexpected(token)

    def _sum(self) -> Specification:
        terms = [self._product()]
        while self._tokens[-1] in ("+", "-"):
            terms.append(self._product() if self._tokens.pop() == "+" else ("-", self._product()))
        return _nest("+", terms)

    def _product(self) -> Specification:
        factors = [self._factor()]
        while self._take("*"):
            factors.append(self._factor())
        return _nest("*", factors)

    def _factor(self) -> Specification:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            self._fail(f"it is nested more than {_MAX_DEPTH} deep")
        result: Specification
        token = self._tokens[-1]
        if self._take("-"):
            result = ("-", self._factor())
        elif self._take("("):
            result = self._sum()
            self._expect(")")
        elif token[:1].isdigit() or (token[:1] == "'" and len(token) > 1):
            result = self._number()
        elif token in ("signed", "unsigned", "$signed", "$unsigned"):
            self._tokens.pop()
            self._take("'")
            self._expect("(")
            result = self._operand(token.removeprefix("$"))
            self._expect(")")
        else:
            result = self._operand("unsigned")
        self._depth -= 1
        return result

    def _operand(self, kind: str) -> Specification:
        port, low, width = self._slice("input")
        return kind, [p for p in self._ports if p.direction == "input"].index(port), low, width

    def _number(self) -> int:
        size, quote, digits = self._tokens[-1].rpartition("'")
        try:
            base = _RADIXES.get(digits[:1].lower(), 0) if quote else 10 * digits.isdigit()
            number = int(digits[1:] if quote else digits, base)
        except ValueError:
            self._unexpected("a number")
        if size and number.bit_length() > int(size):
            self._fail(f"{self._tokens[-1]} does not fit in its {size} bits")
        self._tokens.pop()
        return number

    def _slice(self, direction: str) -> tuple[Port, int, int]:
        """The port, its lowest position in the slice, and the slice's width."""
        name = self._tokens[-1].removeprefix("\\")
        port = next((p for p in self._ports if (p.name, p.direction) == (name, direction)), None)
        if port is None:
            found = repr(name) if name else "the end"
            self._fail(f"expected an {direction} port but found {found}. {_list(self._ports)}")
        self._tokens.pop()
        if not self._take("["):
            return port, 0, len(port.indices)
        high = self._position(port)
        low = self._position(port) if self._take(":") else high
        self._expect("]")
        if high < low:
            self._fail(f"a slice of {port.name} runs against its declaration. {_list([port])}")
        return port, low, high - low + 1

    def _position(self, port: Port) -> int:
        index = -self._number() if self._take("-") else self._number()
        if index not in port.indices:
            self._fail(f"{port.name} has no bit {index}. {_list([port])}")
        return port.indices.index(index)


def _nest(operator: str, operands: Sequence[Specification]) -> Specification:
    """As ACL2's + and * nest, until a long list needs balancing to stay shallow."""
    if len(operands) == 1:
        return operands[0]
    split = 1 if len(operands) <= 16 else len(operands) // 2
    return operator, _nest(operator, operands[:split]), _nest(operator, operands[split:])
