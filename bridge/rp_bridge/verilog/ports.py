"""A module's ports, and the reading of text that names them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

from rp_bridge.errors import BridgeError

_TOKEN = re.compile(
    r"\d*'[hH][0-9a-fA-F_]+|\d*'[dDbBoO][0-9_]+|\d\w*|\\\S+|\$?[A-Za-z_][\w$]*|>>>?|<<<?|::|\S",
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


def listed(ports: Sequence[Port]) -> str:
    named = [f"{p.direction} {p.name}[{p.indices[-1]}:{p.indices[0]}]" for p in ports]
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
        """The port, its lowest position in the slice, and the slice's width."""
        name = self.peek().removeprefix("\\")
        port = next((p for p in self.ports if (p.name, p.direction) == (name, direction)), None)
        if port is None:
            found = repr(name) if name else "the end"
            self.fail(f"expected an {direction} port but found {found}. {listed(self.ports)}")
        self._tokens.pop()
        if not self.take("["):
            return port, 0, len(port.indices)
        high = self._position(port)
        low = self._position(port) if self.take(":") else high
        self.expect("]")
        if high < low:
            self.fail(f"a slice of {port.name} runs against its declaration. {listed([port])}")
        return port, low, high - low + 1

    def _position(self, port: Port) -> int:
        index = self.integer()
        if index not in port.indices:
            self.fail(f"{port.name} has no bit {index}. {listed([port])}")
        return port.indices.index(index)
