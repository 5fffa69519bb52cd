"""Reads a combinational circuit in the AIGER format, ASCII or binary."""

import io
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.limits import MAX_AIGER_INPUTS
from rp_bridge.hardware.frontend.sources import decode

_NUMBER = re.compile(r"[0-9]{1,12}")
_SYMBOL = re.compile(r"([io])([0-9]{1,12}) +(\S.*)")


@dataclass
class AndGraph:
    """A literal is twice a variable, plus 1 if it is inverted. Variable 0 is false."""

    inputs: list[int] = field(default_factory=list)
    outputs: list[int] = field(default_factory=list)
    gates: dict[int, tuple[int, int]] = field(default_factory=dict)
    """The literals of which each even literal is the AND."""
    names: dict[tuple[str, int], str] = field(default_factory=dict)
    """From the symbol table, by "i" or "o" and the position."""


def read_aiger(path: Path) -> AndGraph:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise BridgeError(f"cannot read {path}: {error.strerror}") from error
    return _Parser(path, data).read()


class _Parser:
    def __init__(self, path: Path, data: bytes) -> None:
        self._path = path
        self._binary = data.startswith(b"aig ")
        self._stream = io.BytesIO(data if self._binary else decode(data).lstrip().encode())
        self._line = 0
        self._graph = AndGraph()

    def _fail(self, reason: str) -> NoReturn:
        raise BridgeError(f"cannot read {self._path} as AIGER: {reason}")

    def _next_line(self) -> str | None:
        while data := self._stream.readline():
            self._line += 1
            if text := data.decode(errors="backslashreplace").strip():
                return text
        return None

    def _numbers(self, count: int, what: str) -> list[int]:
        words = (self._next_line() or self._fail(f"it ends before {what}")).split()
        if len(words) != count or not all(map(_NUMBER.fullmatch, words)):
            self._fail(f"line {self._line} should be {what}")
        return list(map(int, words))

    def read(self) -> AndGraph:
        graph = self._graph
        largest, inputs, outputs, gates = self._header()
        for number in range(inputs):
            graph.inputs += [2 * number + 2] if self._binary else self._numbers(1, "an input")
        for _ in range(outputs):
            graph.outputs += self._numbers(1, "an output")
        for number in range(gates):
            if self._binary:
                gate = 2 * (inputs + number + 1)
                x = gate - self._delta()
                y = x - self._delta()
            else:
                gate, x, y = self._numbers(3, "an AND gate")
            if gate in graph.gates:
                self._fail(f"the literal {gate} is defined twice")
            graph.gates[gate] = x, y
        self._check(largest)
        self._symbols()
        return graph

    def _header(self) -> tuple[int, int, int, int]:
        kind, *words = (self._next_line() or self._fail("it is empty")).split()
        is_well_formed = 5 <= len(words) <= 9 and all(map(_NUMBER.fullmatch, words))
        if kind != ("aig" if self._binary else "aag") or not is_well_formed:
            self._fail("its first line should be aig or aag, and five numbers")
        largest, inputs, latches, outputs, gates, *properties = map(int, words)
        if latches or any(properties):
            self._fail("it has latches or properties, and only combinational circuits are read")
        if inputs > MAX_AIGER_INPUTS:
            self._fail(f"it has more than {MAX_AIGER_INPUTS:,} inputs")
        return largest, inputs, outputs, gates

    def _delta(self) -> int:
        number = 0
        for shift in range(0, 42, 7):
            byte = self._stream.read(1) or self._fail("it ends within its AND gates")
            number |= (byte[0] & 127) << shift
            if byte[0] < 128:
                return number
        self._fail("its AND gates are damaged")

    def _check(self, largest: int) -> None:
        graph, defined = self._graph, {0}
        for literal in (*graph.inputs, *graph.gates):
            if literal % 2 or not 0 < literal <= 2 * largest:
                self._fail(f"{literal} is defined, but is no even number from 2 to {2 * largest}")
            if literal in defined:
                self._fail(f"the literal {literal} is defined twice")
            defined.add(literal)
        for literals in (graph.outputs, *graph.gates.values()):
            for literal in literals:
                if literal & ~1 not in defined:
                    self._fail(f"the literal {literal} is used but not defined")

    def _symbols(self) -> None:
        graph = self._graph
        # ABC puts binary data right after the c.
        while (text := self._next_line()) and not text.startswith("c"):
            symbol = _SYMBOL.fullmatch(text)
            ports = graph.inputs if text[0] == "i" else graph.outputs
            if symbol is None or int(symbol[2]) >= len(ports):
                self._fail(f"{text[:40]!r} follows the gates, and names no input or output")
            if graph.names.setdefault((symbol[1], int(symbol[2])), symbol[3]) != symbol[3]:
                self._fail(f"{symbol[1]}{symbol[2]} has two names")
