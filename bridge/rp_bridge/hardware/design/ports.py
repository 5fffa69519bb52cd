"""A module's ports, and the reading of text that names them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from rp_bridge.errors import BridgeError

_TOKEN = re.compile(
    r"\d*'[hH][0-9a-fA-F_]+|\d*'[dDbBoO][0-9_]+|\d\w*|\\\S+|\$?[A-Za-z_][\w$]*"
    r"|>>>?|<<<?|[<>=!]=|&&|\|\||::|\S",
    re.ASCII,
)
_PLAIN_NAME = re.compile(r"(?!(un)?signed$)[A-Za-z_][\w$]*", re.ASCII)
_RADIXES = {"h": 16, "d": 10, "o": 8, "b": 2}


@dataclass(frozen=True)
class Port:
    name: str
    direction: str
    """Besides an "input" or "output", a claim may read an "internal" signal or a "reference"."""
    indices: range
    """The index that Verilog gives each bit, least significant first."""
    named_values: dict[str, int] = field(default_factory=dict)
    """Those of its enum."""
    is_clock: bool = False
    dimensions: tuple[range, ...] = ()
    """For an array of words, the indices of each dimension, least significant first."""
    unpacked: int = 0
    """How many of its first dimensions are unpacked."""
    fields: dict[str, tuple[int, "Port"]] = field(default_factory=dict)
    """Of a structure, or of each one in an array. Each has its lowest position there."""
    path: tuple[str, ...] = ()
    """The tokens that name it, unless it is a whole port of the design."""

    def with_fields(self) -> Iterator["Port"]:
        yield self
        for _, member in self.fields.values():
            yield from member.with_fields()


class PortSlice(NamedTuple):
    port: Port
    low: int
    width: int
    named_values: dict[str, int]
    """Those of the port, or of its field."""


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(text)


def written(name: str) -> str:
    """As a claim, or Verilog, must spell it."""
    return name if _PLAIN_NAME.fullmatch(name) else f"\\{name} "


def _ranges(dimensions: Sequence[range]) -> str:
    return "".join(f"[{indices[-1]}:{indices[0]}]" for indices in dimensions)


def _declaration(port: Port) -> str:
    return f"{port.name}{_ranges(port.dimensions or [port.indices])}"


def listed(ports: Sequence[Port]) -> str:
    named = [f"{port.direction} {_declaration(port)}" for port in ports if not port.path]
    return f"The ports are: {', '.join(named) or 'none'}."


def _described(port: Port) -> str:
    return f"It is {_declaration(port)}." if port.path else listed([port])


class Tokens:
    """`what` is the kind of text, for error messages."""

    def __init__(self, what: str, text: str, ports: Sequence[Port]) -> None:
        self._context = f"in {what} {text!r}"
        self.ports = ports
        self._tokens = ["", *reversed(tokens_of(text))]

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

    def port(self) -> Port | None:
        """The one whose name comes next."""
        name = self.peek().removeprefix("\\")
        found = [
            port
            for port in self.ports
            if (port.path[0] if port.path else port.name) == name
            and all(self.peek(n).removeprefix("\\") == part for n, part in enumerate(port.path))
        ]
        return max(found, key=lambda port: len(port.path), default=None)

    def slice(self, wanted: str) -> PortSlice:
        """`wanted` is for the error message."""
        if (port := self.port()) is None:
            length = 1
            while self.peek(length) == ".":
                length += 2
            name = "".join(map(self.peek, range(length))).removeprefix("\\")
            found = repr(name) if name else "the end"
            self.fail(f"expected {wanted} but found {found}. {listed(self.ports)}")
        del self._tokens[-(len(port.path) or 1) :]
        part, (low, width) = port, self._selected(port)
        while self.take("."):
            if width != max((at + len(f.indices) for at, f in part.fields.values()), default=0):
                self.fail(f"what stands before a dot is not one structure. {_described(part)}")
            if (name := self.peek().removeprefix("\\")) not in part.fields:
                self.unexpected(f"one of the fields {', '.join(part.fields)}")
            self._tokens.pop()
            offset, part = part.fields[name]
            place, width = self._selected(part)
            low += offset + place
        return PortSlice(port, low, width, part.named_values)

    def _selected(self, port: Port) -> tuple[int, int]:
        """The lowest position of the bits that the next indices select, and how many those are."""
        low, width, selects = 0, len(port.indices), self._selects(port)
        dimensions: Sequence[range] = port.dimensions or (port.indices,)
        if port.dimensions and len(selects) == 1 and not port.path and self.peek() != ".":
            dimensions = self._of_one_select(port, selects[0])
        for indices, select in zip(dimensions, selects, strict=False):
            for index in select:
                if index not in indices:
                    self.fail(f"{port.name} has no bit {index}. {_described(port)}")
            first, last = indices.index(select[-1]), indices.index(select[0])
            if last < first:
                self.fail(
                    f"a slice of {port.name} runs against its declaration. {_described(port)}"
                )
            size = width // len(indices)
            low, width = low + first * size, (last - first + 1) * size
        return low, width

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
