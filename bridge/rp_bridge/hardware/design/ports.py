"""A module's ports, and the reading of text that names them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

from rp_bridge.errors import BridgeError

_TOKEN = re.compile(
    r"\d*'[hH][0-9a-fA-F_]+|\d*'[dDbBoO][0-9_]+|\d\w*|\\\S+|\$?[A-Za-z_][\w$]*"
    r"|>>>?|<<<?|[<>=!]=|&&|\|\||::|\S",
    re.ASCII,
)
_RADIXES = {"h": 16, "d": 10, "o": 8, "b": 2}


@dataclass(frozen=True)
class Port:
    name: str
    direction: str
    indices: range
    """The index that Verilog gives each bit, least significant first."""
    named_values: dict[str, int] = field(default_factory=dict)
    """Those of its enum."""
    is_clock: bool = False
    dimensions: tuple[range, ...] = ()
    """For an array of words, the indices of each dimension, least significant first."""
    unpacked: int = 0
    """How many of its first dimensions are unpacked."""


def _ranges(dimensions: Sequence[range]) -> str:
    return "".join(f"[{indices[-1]}:{indices[0]}]" for indices in dimensions)


def listed(ports: Sequence[Port]) -> str:
    named = [f"{p.direction} {p.name}{_ranges(p.dimensions or [p.indices])}" for p in ports]
    return f"The ports are: {', '.join(named) or 'none'}."


class Tokens:
    """`what` is the kind of text, for error messages."""

    def __init__(self, what: str, text: str, ports: Sequence[Port]) -> None:
        self._context = f"in {what} {text!r}"
        self.ports = ports
        self._tokens = ["", *reversed(_TOKEN.findall(text))]

    def peek(self, ahead: int = 0) -> str:
        """The empty string at the end."""
        return self._tokens[max(-1 - ahead, -len(self._tokens))]

    def has(self, token: str) -> bool:
        return token in self._tokens

    def fail(self, reason: str) -> NoReturn:
        raise BridgeError(f"{self._context}: {reason}")

    def unexpected(self, wanted: str) -> NoReturn:
        self.fail(f"expected {wanted} but found {repr(self.peek()) if self.peek() else 'the end'}")

    def take(self, *choices: str) -> str | None:
        return self._tokens.pop() if self.peek() and self.peek() in choices else None

    def expect(self, token: str) -> None:
        if not self.take(token):
            self.unexpected(token)

    def finish(self, wanted: str) -> None:
        self.take(";")
        if self.peek():
            self.unexpected(wanted)

    def at_number(self) -> bool:
        token = self.peek()
        return token[:1].isdigit() or (token[:1] == "'" and len(token) > 1)

    def number(self) -> int:
        size, quote, digits = self.peek().rpartition("'")
        try:
            base = _RADIXES.get(digits[:1].lower(), 0) if quote else 10 * digits.isdigit()
            number = int(digits[1:] if quote else digits, base)
        except ValueError:
            self.unexpected("a number")
        if size and number.bit_length() > int(size):
            self.fail(f"{self.peek()} does not fit in its {size} bits")
        self._tokens.pop()
        return number

    def integer(self) -> int:
        return -self.number() if self.take("-") else self.number()

    def slice(self, direction: str) -> tuple[Port, int, int]:
        """The port, its lowest position in the slice, and the slice's width.

        With no direction, either will do.
        """
        name = self.peek().removeprefix("\\")
        port = next((p for p in self.ports if p.name == name and direction in p.direction), None)
        if port is None:
            found = repr(name) if name else "the end"
            wanted = f"an {direction} port" if direction else "a port"
            self.fail(f"expected {wanted} but found {found}. {listed(self.ports)}")
        self._tokens.pop()
        low, width, selects = 0, len(port.indices), self._selects(port)
        dimensions: Sequence[range] = port.dimensions or (port.indices,)
        if port.dimensions and len(selects) == 1:
            dimensions = self._of_one_select(port, selects[0])
        for indices, select in zip(dimensions, selects, strict=False):
            for index in select:
                if index not in indices:
                    self.fail(f"{port.name} has no bit {index}. {listed([port])}")
            first, last = indices.index(select[-1]), indices.index(select[0])
            if last < first:
                self.fail(f"a slice of {port.name} runs against its declaration. {listed([port])}")
            size = width // len(indices)
            low, width = low + first * size, (last - first + 1) * size
        return port, low, width

    def _selects(self, port: Port) -> list[list[int]]:
        """Each is an index, or the two ends of a range, which comes last."""
        found: list[list[int]] = []
        while len(found) < max(len(port.dimensions), 1) and self.take("["):
            found.append([self.integer()])
            if self.take(":"):
                found[-1].append(self.integer())
            self.expect("]")
            if len(found[-1]) > 1:
                break
        return found

    def _of_one_select(self, port: Port, select: list[int]) -> Sequence[range]:
        """An array also counts as one vector from bit 0, where that cannot mean its words."""
        if not all(index in port.dimensions[0] for index in select):
            return [port.indices]
        if not port.unpacked:
            word = f"{port.name}[{select[0]}]{_ranges(port.dimensions[1:2])}"
            self.fail(
                f"this select of {port.name} could mean its words, or its bits. "
                f"Give an index for each dimension, as in {word}. {listed([port])}"
            )
        return port.dimensions
