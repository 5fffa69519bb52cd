"""Writes the ACL2 book that states a design's theorem."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.books.scan import Book
from rp_bridge.errors import BridgeError
from rp_bridge.system.files import write_atomically
from rp_bridge.verilog.netlist import Gate, Netlist
from rp_bridge.verilog.specification import SLICES, Specification

_MARK = "; Written by rp-bridge mult."
_VIEW = "This is the design as synthesis reads it. A simulator reads it otherwise at:"
_LIBRARY = "lib/multiplier"
_FLAGS = "? nil :ttags nil"
# Printing the whole netlist into the log would take longer than the proof.
_WORLD = """(include-book "portcullis" :dir :rp-bridge)
(set-evisc-tuple (evisc-tuple 8 12 nil nil) :sites :term :iprint :same)"""
_UNSAFE_IN_FILE_NAME = re.compile(r"[^A-Za-z0-9_$]")
_BLOCK = 1000
_LINE = 100


@dataclass
class DesignBook:
    name: str
    netlist: Netlist
    spec: Specification
    notes: Sequence[str] = ()
    omissions: Sequence[str] = ()

    def view(self, most: int | None = None) -> list[str]:
        """Lines on what a simulator would read otherwise."""
        places = [f"  {place}" for place in self.omissions[:most]]
        if len(places) < len(self.omissions):
            places.append(f"  and {len(self.omissions) - len(places):,} more, listed in the book")
        return [_VIEW, *places] if places else []

    @property
    def _symbol(self) -> str:
        return _plain(self.name)

    def theorem(self) -> str:
        variables = _variables([name for name, _ in self.netlist.inputs])
        value: Form = ["loghead", str(len(self.netlist.output)), _term(self.spec, variables)]
        output: Form = ["rpb::netlist-output", f"*{self._symbol}-netlist*", ["list", *variables]]
        equation = _layout(["equal", output, value], 2, broken=True)
        return f"(rpb::defthmrp {self._symbol}-is-correct\n  {equation})"

    def write(self, folder: Path) -> Book:
        """Replaces only files that an earlier run wrote."""
        path = folder.resolve() / f"{_UNSAFE_IN_FILE_NAME.sub('_', self.name)}.lisp"
        world = path.with_suffix(".acl2")
        for old in filter(Path.exists, (path, world)):
            with old.open("rb") as file:
                if file.read(len(_MARK)) != _MARK.encode():
                    raise BridgeError(f"{old} was not written by rp-bridge: choose another --out")
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(
            world, f"{_MARK}  Nothing needs compiling.\n; cert-flags: {_FLAGS}\n{_WORLD}\n"
        )
        write_atomically(path, "\n".join(self._lines()) + "\n")
        # Scanning the text for these facts would take longer than writing it.
        return Book(
            path, "ACL2", _WORLD, _FLAGS, installed=["portcullis", _LIBRARY], inputs=[world]
        )

    def _lines(self) -> Iterator[str]:
        yield _MARK
        yield from (f"; {_ascii(note)}" for note in [*self.notes, *self.view()])
        yield f'\n(in-package "ACL2")\n\n(include-book "{_LIBRARY}" :dir :rp-bridge)\n'
        yield "; Wires are numbered from 0: the inputs' bits, and then each cell's outputs."
        yield "; A cell is its type and the wires that it reads.  The theorem follows the netlist."
        yield f"(defconst *{self._symbol}-netlist*\n{netlist_text(self.netlist)})"
        yield f"\n{self.theorem()}"


def _ascii(text: str) -> str:
    return text.encode("unicode_escape").decode()


def _plain(name: str) -> str:
    """A name that Lisp reads as a symbol."""
    name = re.sub(r"[^a-z0-9_$]", "_", name.lower())
    return name if name[0].isalpha() and name not in ("t", "nil", "pi", "state") else f"_{name}"


def _variables(ports: Sequence[str]) -> list[str]:
    names = [_plain(port) for port in ports]
    return [f"{name}-{n}" if names.count(name) > 1 else name for n, name in enumerate(names)]


Form = str | list["Form"]


def _term(spec: Specification, variables: Sequence[str]) -> Form:
    if isinstance(spec, int):
        return str(spec) if spec.bit_length() < 1000 else f"#x{spec:x}"
    if spec[0] in SLICES:
        kind, port, low, width = spec
        above: Form = ["logtail", str(low), variables[port]] if low else variables[port]
        return ["logext" if kind == "signed" else "loghead", str(width), above]
    operands = [_term(operand, variables) for operand in spec[1:]]
    if len(operands) == 2 and operands[1][0] == spec[0] and isinstance(operands[1], list):
        operands[1:] = operands[1][1:]
    return [spec[0], *operands]


def _layout(form: Form, column: int, broken: bool = False) -> str:
    if isinstance(form, str):
        return form
    flat = _flat(form)
    if column + len(flat) <= _LINE - 5 and not broken:
        return flat
    column += len(form[0]) + 2
    parts = [_layout(part, column) for part in form[1:]]
    return f"({form[0]} " + ("\n" + " " * column).join(parts) + ")"


def _flat(form: Form) -> str:
    return form if isinstance(form, str) else f"({' '.join(map(_flat, form))})"


def _gate(gate: Gate) -> str:
    if isinstance(gate, tuple):
        return f"(:{gate[0]} {' '.join(map(_gate, gate[1:]))})"
    return str(gate)


def netlist_text(netlist: Netlist) -> str:
    """The quoted constant."""
    return "\n".join(_netlist_lines(netlist))


def _netlist_lines(netlist: Netlist) -> Iterator[str]:
    yield "  '((:inputs"
    for port, (name, width) in enumerate(netlist.inputs):
        wires = netlist.port_wires(port)
        yield f"     ({lisp.string(_ascii(name))} {width}) ; {wires[0]} to {wires[-1]}"
    yield "     )\n    (:types"
    for kind, gates in netlist.types.items():
        yield f"     (:{kind} {' '.join(map(_gate, gates))})"
    yield "     )\n    (:cells\n     ("
    wire = netlist.input_bits
    for number, (kind, pins) in enumerate(netlist.cells):
        if number and not number % _BLOCK:
            yield "      )\n     ("
        outputs = range(wire, wire + len(netlist.types[kind]))
        yield f"      (:{' '.join([kind, *map(str, pins)])}) ; {' '.join(map(str, outputs))}"
        wire = outputs.stop
    yield "      ))"
    output = f"(:output {' '.join(map(str, netlist.output))}))"
    yield textwrap.fill(output, _LINE, initial_indent="    ", subsequent_indent=" " * 13)
