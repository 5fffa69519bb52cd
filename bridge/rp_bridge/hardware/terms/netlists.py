"""Reads a netlist from the constant that a user's book has."""

from typing import Any

from rp_bridge.hardware.design.gates import Gate
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.proof.writer import keyword
from rp_engine.meta import GiveUp, Symbol

_MAX_PINS = 10
_MAX_GATE_SIZE = 1000
_MAX_GATE_DEPTH = 80
_MAX_INPUT_BITS = 1 << 20
_OPERANDS = {"not": 1, "and": 2, "or": 2, "xor": 2}


def _malformed(what: str) -> GiveUp:
    return GiveUp(f"The netlist is malformed: {what}.")


def _entries(value: Any, what: str) -> list[list[Any]]:
    if type(value) is not list or not all(type(item) is list and item for item in value):
        raise _malformed(f"{what} must be a list of non-empty lists")
    return value


def _sections(value: Any) -> dict[str, list[Any]]:
    # As in an alist, the first entry for a name is the one that counts.
    return {str(name): rest for name, *rest in reversed(_entries(value, "it"))}


def read_netlist(value: Any) -> Netlist:
    sections = _sections(value)
    netlist, wires = _read_logic(sections, [])
    netlist.outputs = {"": sections.get(":OUTPUT", [])}
    if not netlist.output or not _are_wires(netlist.output, wires):
        raise _malformed(f":OUTPUT must list wires, from 0 to {wires - 1}")
    return netlist


def read_clocked_netlist(value: Any) -> Netlist:
    sections = _sections(value)
    registers = _entries(sections.get(":REGISTERS", []), ":REGISTERS")
    outputs = _entries(sections.get(":OUTPUTS", []), ":OUTPUTS")
    netlist, wires = _read_logic(sections, [(str(name), 0) for name, *_ in registers])
    if not all(len(entry) == 2 and _are_wires(entry[1:], wires) for entry in registers):
        raise _malformed(f"a register must be a name and a wire, from 0 to {wires - 1}")
    if not all(_are_wires(entry[1:], wires) for entry in outputs):
        raise _malformed(f"an output must be a name and wires, from 0 to {wires - 1}")
    names = [entry[0] for entry in [*sections.get(":INPUTS", []), *outputs]]
    if not all(type(name) is str and name for name in names) or len(set(names)) < len(names):
        raise _malformed("each port needs a string of its own as its name")
    netlist.registers = [(str(name), wire) for name, wire in registers]
    netlist.outputs = {name: word for name, *word in outputs}
    return netlist


def _read_logic(
    sections: dict[str, list[Any]], registers: list[tuple[str, int]]
) -> tuple[Netlist, int]:
    """With the number of its wires."""
    inputs, types, cells = [], {}, []
    for port in _entries(sections.get(":INPUTS", []), ":INPUTS"):
        if len(port) != 2 or type(port[1]) is not int or not 0 < port[1] <= _MAX_INPUT_BITS:
            raise _malformed(f"an input must be a name and a width from 1 to {_MAX_INPUT_BITS}")
        inputs.append((str(port[0]), port[1]))
    kinds: dict[Any, tuple[str, int, int]] = {}
    for name, *gates in reversed(_entries(sections.get(":TYPES", []), ":TYPES")):
        if not isinstance(name, Symbol | str):
            raise _malformed("the name of a type must be a symbol or a string")
        used: list[int] = []
        types[repr(name)] = tuple(_read_gate(gate, used, 0) for gate in gates)
        kinds[name] = repr(name), max(used, default=-1) + 1, len(gates)
    wires = Netlist(inputs, registers).input_bits
    for block in sections.get(":CELLS", []):
        for name, *pins in _entries(block, "a block of cells"):
            if not isinstance(name, Symbol | str) or name not in kinds:
                raise _malformed(f"the cell that drives wire {wires} has an unknown type")
            kind, arity, outputs = kinds[name]
            if not (arity <= len(pins) <= _MAX_PINS and _are_wires(pins, wires)):
                raise _malformed(
                    f"the cell that drives wire {wires} needs an earlier wire for each pin, "
                    f"and at most {_MAX_PINS} pins"
                )
            cells.append((kind, tuple(pins)))
            wires += outputs
    return Netlist(inputs, registers, types, cells), wires


def _are_wires(items: list[Any], count: int) -> bool:
    return all([type(item) is int and 0 <= item < count for item in items])


def _read_gate(value: Any, used: list[int], depth: int) -> Gate:
    """`used` gets the pin at each leaf, or -1 for a constant."""
    if depth > _MAX_GATE_DEPTH or len(used) > _MAX_GATE_SIZE:
        raise _malformed("a type's gates are too large")
    if type(value) is int and value >= 0:
        used.append(value)
        return value
    if value in ([], Symbol("COMMON-LISP", "T")):
        used.append(-1)
        return "t" if value else "nil"
    for name, operands in _OPERANDS.items():
        if type(value) is list and value[0] == keyword(name) and len(value) == 1 + operands:
            return (name, *(_read_gate(operand, used, depth + 1) for operand in value[1:]))
    raise _malformed("a gate must be a pin's number, T, NIL, or :NOT, :AND, :OR or :XOR of gates")
