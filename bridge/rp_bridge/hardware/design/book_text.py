"""Names, forms and netlists as the text of a book."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from rp_bridge.acl2 import lisp
from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.design.netlist import Netlist

_BLOCK = 1000
_LINE = 100

Form = str | list["Form"]


def ascii_text(text: str) -> str:
    return text.encode("unicode_escape").decode()


def name_string(name: str) -> str:
    return lisp.string(ascii_text(name))


def plain_symbol(name: str) -> str:
    """A name that Lisp reads as a symbol."""
    name = re.sub(r"[^a-z0-9_$]", "_", name.lower())
    return name if name[0].isalpha() and name not in ("t", "nil", "pi", "state") else f"_{name}"


def layout(form: Form, column: int, broken: bool = False) -> str:
    if isinstance(form, str):
        return form
    flat = _flat(form)
    if column + len(flat) <= _LINE - 5 and not broken:
        return flat
    if form[0] == "let*":
        gap = "\n" + " " * (column + 7)
        bindings = gap.join(layout(binding, column + 7) for binding in form[1])
        return f"(let* ({bindings})\n{' ' * (column + 2)}{layout(form[2], column + 2)})"
    # After a long head, the arguments begin on the next line.
    is_long = len(form[0]) > 12
    column += 1 if is_long else len(form[0]) + 2
    parts = [layout(part, column) for part in form[1:]]
    gap = "\n" + " " * column
    return f"({form[0]}{gap if is_long else ' '}{gap.join(parts)})"


def _flat(form: Form) -> str:
    return form if isinstance(form, str) else f"({' '.join(map(_flat, form))})"


def _gate(gate: Gate) -> str:
    if isinstance(gate, tuple):
        return f"(:{gate[0]} {' '.join(map(_gate, gate[1:]))})"
    return str(gate)


def netlist_text(netlist: Netlist) -> str:
    """The quoted constant."""
    lines = [*_input_lines(netlist), *_cell_lines(netlist)]
    return "\n".join([*lines, _wires("    (:output", netlist.output, "))")])


def clocked_netlist_text(design: Netlist) -> str:
    lines = [*_input_lines(design), "    (:registers"]
    first = design.input_bits - len(design.registers)
    for wire, (name, following) in enumerate(design.registers, first):
        lines.append(f"     ({name_string(name)} {following}) ; {wire}")
    lines += ["     )", *_cell_lines(design), "    (:outputs"]
    lines += [_wires(f"     ({name_string(n)}", wires, ")") for n, wires in design.outputs.items()]
    return "\n".join([*lines, "     ))"])


def _wires(before: str, wires: Sequence[int], after: str) -> str:
    text = " ".join(map(str, wires)) + after
    return textwrap.fill(
        text, _LINE, initial_indent=f"{before} ", subsequent_indent=" " * 13, break_long_words=False
    )


def _input_lines(netlist: Netlist) -> Iterator[str]:
    yield "  '((:inputs"
    for port, (name, width) in enumerate(netlist.inputs):
        wires = netlist.port_wires(port)
        yield f"     ({name_string(name)} {width}) ; {wires[0]} to {wires[-1]}"
    yield "     )"


def _cell_lines(netlist: Netlist) -> Iterator[str]:
    yield "    (:types"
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
