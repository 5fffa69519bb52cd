"""The options that fix or hold the bits of inputs, as hypotheses about a run of cycles."""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.operands import timed_slice
from rp_bridge.hardware.design.ports import Port, PortSlice, Tokens

_LONG_RESET = re.compile(r"(.*\S)\s+for\s+(-?\d{1,9})(?:\s+cycles?)?\s*", re.ASCII | re.DOTALL)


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


def reset_length(text: str) -> tuple[str, int]:
    """From `rst = 1 for 3` to the setting and its number of cycles."""
    found = _LONG_RESET.fullmatch(text)
    if found and not 1 <= int(found[2]) <= MAX_LATENCY:
        raise BridgeError(f"in --reset {text!r}: a reset lasts from 1 to {MAX_LATENCY:,} cycles")
    return (found[1], int(found[2])) if found else (text, 1)


def is_setting(text: str, ports: Sequence[Port], subexpressions: Collection[str]) -> bool:
    """Whether it gives bits of an input a constant value, as `op[1:0]@0 = 3` does."""
    tokens = Tokens("--assume", text, ports)
    if (port := tokens.port()) is None or port.direction != "input":
        return False
    tokens.slice("an input port")
    if tokens.take("@"):
        tokens.integer()
    if not tokens.take("=", "=="):
        return False
    tokens.take("-")
    length = 3 if tokens.peek(1) == "::" else 1
    is_variable = tokens.port() or tokens.peek() in subexpressions
    return not is_variable and tokens.peek(length) in ("", ";")


def require_no_clock(tokens: Tokens, port: Port) -> None:
    if port.is_clock and len(port.indices) == 1:
        tokens.fail(f"{port.name} is a clock")


def _input_slice(tokens: Tokens, cycles: range | None) -> tuple[PortSlice, int | None]:
    selection, cycle = timed_slice(tokens, "an input port", cycles)
    if selection.port.direction != "input":
        tokens.fail(f"expected an input port but found {selection.port.name!r}")
    return selection, cycle


class _Setting(NamedTuple):
    port: Port
    mask: int
    bits: int
    cycle: int | None
    text: str


class InputSettings:
    def __init__(self, ports: Sequence[Port], cycles: range) -> None:
        self._ports = ports
        self._cycles = cycles
        self._settings: dict[tuple[str, int], list[_Setting]] = {}

    def hypotheses(
        self, settings: Sequence[str], resets: Sequence[tuple[str, int]], holds: Sequence[str]
    ) -> list[Fixed | Held]:
        self._assume([self._read("--assume", text) for text in settings])
        for text, length in resets:
            self._reset(self._read("--reset", text), length)
        held = dict.fromkeys(map(self._hold, holds))
        found: list[Fixed | Held] = []
        for port in dict.fromkeys(name for name, _ in self._settings):
            found += self._fixed(port)
        return found + [Held(port, 0, self._cycles[-1]) for port in held if self._cycles[-1]]

    def _read(self, option: str, text: str) -> _Setting:
        tokens = Tokens(option, text, self._ports)
        cycles = self._cycles if option == "--assume" else None
        (port, low, width, named_values), cycle = _input_slice(tokens, cycles)
        require_no_clock(tokens, port)
        if not tokens.take("=="):
            tokens.expect("=")
        if tokens.peek(1) == "::":  # The port's enum needs no package.
            tokens.take(tokens.peek())
            tokens.take("::")
        name = tokens.take(*named_values)
        if named_values and not (name or tokens.at_number() or tokens.peek() == "-"):
            tokens.unexpected(f"a number or one of {', '.join(named_values)}")
        value = named_values[name] if name else tokens.integer()
        tokens.finish("the end" + ", or a length such as 'for 3'," * (option == "--reset"))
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

    def _reset(self, setting: _Setting, length: int) -> None:
        released = setting._replace(bits=setting.bits ^ setting.mask)
        for cycle in range(-length, self._cycles.stop):
            self._add(setting if cycle < 0 else released, cycle)

    def _hold(self, text: str) -> str:
        """What fixes a held port in one cycle fixes it in all."""
        tokens = Tokens("--hold", text, self._ports)
        (port, _, width, _), _ = _input_slice(tokens, None)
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
