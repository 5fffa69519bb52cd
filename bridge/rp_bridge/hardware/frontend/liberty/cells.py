"""The cells of Liberty files as Verilog modules.

An output whose function is missing, or rests on what is not followed, is left undriven. It is
then unknown, and refuses the design only if it can reach the output.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.limits import MAX_LIBERTY_DEPTH
from rp_bridge.hardware.frontend.liberty.syntax import Group, read_libraries

_NAME = re.compile(r"[!-~]+")
_WORD = re.compile(r"[\w.$]+(?:\[\d+\])?|\S", re.ASCII)
# No name of Liberty has a brace.
_CLOCK, _CLEAR, _PRESET = (f"\\{{{name}}} " for name in ("clock", "clear", "preset"))


class LibraryCells:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.modules: dict[str, str] = {}
        self._places: dict[str, tuple[Path, int]] = {}
        for path in dict.fromkeys(paths):
            for library in read_libraries(path):
                for cell in library.each("cell"):
                    self._add(cell, library, path)

    def _add(self, cell: Group, library: Group, path: Path) -> None:
        try:
            name, module = " ".join(cell.names), " ".join(_module(cell, library))
        except _Malformed as fault:
            raise BridgeError(f"{path}:{cell.line}: in this cell, {fault}") from None
        if self.modules.setdefault(name, module) != module:
            raise BridgeError(f"{path}:{cell.line}: {name} was defined otherwise before")
        self._places.setdefault(name, (path, cell.line))

    def texts_for(self, design: str) -> dict[Path, str]:
        """The modules that the design names, each on the line that its cell has in its file."""
        words = {*re.findall(r"[\w$]+", design), *re.findall(r"\\(\S+)", design)}
        lines: dict[Path, dict[int, str]] = {}
        for name, (path, line) in self._places.items():
            if name in words:
                known = lines.setdefault(path, {})
                known[line] = f"{known.get(line, '')} {self.modules[name]}"
        return {
            path: "".join(f"{known.get(n + 1, '')}\n" for n in range(max(known)))
            for path, known in lines.items()
        }


class _Malformed(Exception):
    """Says what is wrong within a cell."""


class _NotFollowed(Exception):
    """A function reads a latch, a table of states or a bus."""


def _escaped(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise _Malformed(f"{name!r} is no name")
    return f"\\{name} "


def _module(cell: Group, library: Group) -> Iterator[str]:
    pins = {name: pin for pin in cell.each("pin") for name in pin.names}
    pins = {n: pin for n, pin in pins.items() if pin.attributes.get("direction") != "internal"}
    inputs = [name for name, pin in pins.items() if _direction(pin) == "input"]
    ports = [f"{_direction(pin)} wire {_escaped(name)}" for name, pin in pins.items()]
    ports += _others(cell, library)
    yield f"module {_escaped(' '.join(cell.names))}({', '.join(ports)});"
    known = [name for name, pin in pins.items() if _direction(pin) != "inout"]
    for flop in cell.each("ff"):
        try:
            yield from list(_flip_flop(flop, inputs))
            known += flop.names
        except _NotFollowed:
            pass
    for name, pin in pins.items():
        given = pin.attributes
        # Libraries give a tie cell's one transistor as its driver type.
        is_tie = not inputs and given.get("function", "").strip() in ("0", "1")
        is_driven = "function" in given and ("driver_type" not in given or is_tie)
        if _direction(pin) == "output" and is_driven:
            try:
                value = _Formula(given["function"], known).verilog()
                for condition in sorted(given.keys() & {"three_state", "x_function"}):
                    value = f"{_Formula(given[condition], known).verilog()} ? 1'bx : {value}"
                yield f"assign {_escaped(name)} = {value};"
            except _NotFollowed:
                pass
    yield "endmodule"


def _direction(pin: Group) -> str:
    direction = pin.attributes.get("direction")
    return direction if direction in ("input", "output") else "inout"


def _others(cell: Group, library: Group) -> Iterator[str]:
    """Ports that a netlist may connect, but that no function reads."""
    pins = {name for pin in cell.each("pin") for name in pin.names}
    for supply in cell.each("pg_pin"):
        yield from (f"input wire {_escaped(n)} = 1'bx" for n in supply.names if n not in pins)
    for bundle in cell.each("bundle"):
        members = bundle.attributes.get("members", "").split()
        yield from (f"{_direction(bundle)} wire {_escaped(n)}" for n in members if n not in pins)
    types = {n: kind for kind in (*library.each("type"), *cell.each("type")) for n in kind.names}
    for bus in cell.each("bus"):
        kind = types.get(bus.attributes.get("bus_type", ""))
        width = kind.attributes.get("bit_width", "") if kind else ""
        if re.fullmatch("[1-9][0-9]{0,5}", width):
            yield from (f"{_direction(bus)} wire [{width}-1:0] {_escaped(n)}" for n in bus.names)


def _flip_flop(flop: Group, inputs: Collection[str]) -> Iterator[str]:
    """Its state is unknown when it is cleared and preset at once."""
    given = flop.attributes
    if not {"clocked_on", "next_state"} <= given.keys() or "clocked_on_also" in given:
        raise _NotFollowed
    if len(flop.names) != 2:
        raise _Malformed("an ff group needs two names")
    state, inverse = map(_escaped, flop.names)
    yield f"reg {state}; wire {inverse} = ~{state};"
    edges = {
        wire: _Formula(given[name], inputs).verilog()
        for wire, name in ((_CLOCK, "clocked_on"), (_CLEAR, "clear"), (_PRESET, "preset"))
        if name in given
    }
    yield from (f"wire {wire} = {value};" for wire, value in edges.items())
    yield f"always @({' or '.join(f'posedge {wire}' for wire in edges)})"
    if _CLEAR in edges:
        cleared = f"{_PRESET} ? 1'bx : 1'b0" if _PRESET in edges else "1'b0"
        yield f"if ({_CLEAR}) {state} <= {cleared}; else"
    if _PRESET in edges:
        yield f"if ({_PRESET}) {state} <= 1'b1; else"
    yield f"{state} <= {_Formula(given['next_state'], [*inputs, *flop.names]).verilog()};"


class _Formula:
    """In Liberty, inversion binds first, then XOR, then AND, which may be a mere space, then OR."""

    def __init__(self, text: str, known: Collection[str]) -> None:
        self._text = text
        self._known = known
        self._words = ["", *reversed(_WORD.findall(text))]

    def _take(self, *choices: str) -> bool:
        return self._words[-1] in choices and bool(self._words.pop())

    def _malformed(self) -> _Malformed:
        return _Malformed(f"the function {self._text[:200]!r} is malformed")

    def verilog(self) -> str:
        if len(self._words) == 1:
            raise _NotFollowed
        value = self._any(0)
        if self._words[-1]:
            raise self._malformed()
        return value

    def _any(self, depth: int) -> str:
        parts = [self._all(depth)]
        while self._take("+", "|"):
            parts.append(self._all(depth))
        return f"({' | '.join(parts)})"

    def _all(self, depth: int) -> str:
        parts = [self._odd(depth)]
        while self._take("*", "&") or self._words[-1] not in ("", "+", "|", ")"):
            parts.append(self._odd(depth))
        return " & ".join(parts)

    def _odd(self, depth: int) -> str:
        parts = [self._literal(depth)]
        while self._take("^"):
            parts.append(self._literal(depth))
        return f"({' ^ '.join(parts)})" if parts[1:] else parts[0]

    def _literal(self, depth: int) -> str:
        inverted = False
        while self._take("!"):
            inverted = not inverted
        value = self._operand(depth)
        while self._take("'"):
            inverted = not inverted
        return f"(~{value})" if inverted else value

    def _operand(self, depth: int) -> str:
        if depth < MAX_LIBERTY_DEPTH and self._take("("):
            value = self._any(depth + 1)
            if not self._take(")"):
                raise self._malformed()
            return value
        if not re.match(r"[\w$]", self._words[-1]):
            raise self._malformed()
        word = self._words.pop()
        if word in ("0", "1"):
            return f"1'b{word}"
        if word not in self._known:
            raise _NotFollowed
        return _escaped(word)
