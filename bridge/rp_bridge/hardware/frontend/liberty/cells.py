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
_ROW = re.compile(r"([LH-]*):-:([LHNX-])")
_LEVELS = {"L": "0", "H": "1", "X": "x", "-": "x"}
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
    """A function reads a bus, or a kind of state that we do not model."""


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
    for group in (*cell.each("ff"), *cell.each("latch", "statetable")):
        try:
            if group.kind == "statetable":
                names, lines = _state_table(group, cell, inputs)
            else:
                model = _flip_flop if group.kind == "ff" else _latch
                names, lines = group.names, list(model(group, inputs))
            if group.kind == "ff" or {*known, *pins}.isdisjoint(names):
                yield from lines
                known += names
        except _NotFollowed:
            pass
    for name, pin in pins.items():
        given = dict(pin.attributes)
        if "state_function" in given:
            given.setdefault("function", given["state_function"])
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


def _state_pair(group: Group) -> tuple[str, str]:
    """The variable, and the declaration of it and of its inverse."""
    if len(group.names) != 2:
        raise _Malformed(f"its {group.kind} group needs two names")
    state, inverse = map(_escaped, group.names)
    return state, f"reg {state}; wire {inverse} = ~{state};"


def _latch(latch: Group, inputs: Collection[str]) -> Iterator[str]:
    given = latch.attributes
    has_more = given.keys() & {"enable_also", "clear", "preset"}
    if has_more or not {"enable", "data_in"} <= given.keys():
        raise _NotFollowed
    state, declaration = _state_pair(latch)
    enable, data = (_Formula(given[name], inputs).verilog() for name in ("enable", "data_in"))
    yield f"{declaration} always @* if ({enable}) {state} = {data};"


def _state_table(table: Group, cell: Group, inputs: Collection[str]) -> tuple[list[str], list[str]]:
    """One of levels and of one node, as a clock gate has: the node's pin, and its latch.

    The first row that matches counts.
    """
    columns, nodes = (text.split() for text in [*table.names, "", ""][:2])
    pins = [pin for pin in cell.each("pin") if pin.attributes.get("internal_node") in nodes]
    names = [name for pin in pins for name in pin.names] or nodes
    is_remapped = any("input_map" in pin.attributes for pin in pins)
    if len(nodes) != 1 or len(names) != 1 or is_remapped or not set(columns) <= set(inputs):
        raise _NotFollowed
    state, arms = _escaped(names[0]), []
    for row in filter(str.strip, table.attributes.get("table", "").split(",")):
        # A row with L/H or H/L stands for two.
        for side in (r"\1", r"\2") if "/" in row else ("",):
            levels = _ROW.fullmatch("".join(re.sub("([LH])/([LH])", side, row).split()))
            if not levels or len(levels[1]) != len(columns):
                raise _NotFollowed
            pairs = zip(levels[1], columns, strict=True)
            tests = ["~" * (level == "L") + _escaped(pin) for level, pin in pairs if level != "-"]
            action = "" if levels[2] == "N" else f"{state} = 1'b{_LEVELS[levels[2]]}"
            arms.append(f"if ({' & '.join(tests) or '1'}) {action}; else")
    return names, [f"reg {state}; always @*", *arms, f"{state} = 1'bx;"]


def _flip_flop(flop: Group, inputs: Collection[str]) -> Iterator[str]:
    """Its state is unknown when it is cleared and preset at once."""
    given = flop.attributes
    if not {"clocked_on", "next_state"} <= given.keys() or "clocked_on_also" in given:
        raise _NotFollowed
    state, declaration = _state_pair(flop)
    yield declaration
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
