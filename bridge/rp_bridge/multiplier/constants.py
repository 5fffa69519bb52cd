"""Netlists, specifications and witnesses as the engine's constants."""

from typing import Any

from rp_bridge.multiplier.logic import Shape
from rp_bridge.multiplier.polynomial import Polynomial
from rp_bridge.multiplier.witness import Identity, Witness
from rp_bridge.verilog.netlist import ClockedNetlist, Gate, Netlist
from rp_engine.meta import GiveUp, Symbol

_BLOCK = 1000
_MAX_PINS = 10
_MAX_GATE_SIZE = 1000
_MAX_GATE_DEPTH = 80
_MAX_INPUT_BITS = 1 << 20
_OPERANDS = {"not": 1, "and": 2, "or": 2, "xor": 2}


def keyword(name: str) -> Symbol:
    return Symbol("KEYWORD", name.upper())


def tree_constant(tree: Any) -> Any:
    """Of a gate or a specification."""
    if isinstance(tree, tuple):
        return [keyword(tree[0]), *map(tree_constant, tree[1:])]
    return tree == "t" if isinstance(tree, str) else tree


def polynomial_constant(terms: Polynomial) -> list[list[int]]:
    return [[weight, *monomial] for monomial, weight in terms.items()]


def cells_constant(netlist: Netlist) -> list[Any]:
    """Its types and cells, without its ports."""
    names = {kind: number for number, kind in enumerate(netlist.types)}
    types = [[names[kind], *map(tree_constant, gates)] for kind, gates in netlist.types.items()]
    cells = [[names[kind], *pins] for kind, pins in netlist.cells]
    blocks = [cells[start : start + _BLOCK] for start in range(0, len(cells), _BLOCK)]
    return [[keyword("types"), *types], [keyword("cells"), *blocks]]


def argument_constant(witness: Witness) -> list[Any]:
    rewirings = [
        [_drivers(new.shape), [new.local[0], tree_constant(new.gate), *new.local[1:]], *new.wires]
        for new in witness.rewirings
    ]
    return [rewirings, *_witness_and_lemmas(witness)]


def _witness_and_lemmas(witness: Witness) -> list[Any]:
    identities = [[n, *_identity(identity)] for n, identity in enumerate(witness.identities)]
    weights = [[number, weight] for weight, number in witness.weights.items()]
    lemmas = [
        [
            polynomial_constant(lemma.multiplier),
            list(lemma.excluded),
            lemma.modulus,
            polynomial_constant(lemma.zero),
            *_witness_and_lemmas(lemma.witness),
        ]
        for lemma in witness.lemmas
    ]
    return [[identities, weights, witness.steps], *lemmas]


def _identity(identity: Identity) -> list[Any]:
    free, drivers = identity.shape
    columns = [[list(term) for term in column] for column in identity.columns]
    size = free + len(drivers) + identity.factors
    return [size, identity.exact, _drivers(identity.shape), *columns]


def _drivers(shape: Shape) -> list[Any]:
    free, drivers = shape
    return [
        [wire, tree_constant(function.gate), *pins]
        for wire, (function, pins) in enumerate(drivers, free)
    ]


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
    netlist, wires = _read_logic(sections, 0)
    netlist.output = sections.get(":OUTPUT", [])
    if not netlist.output or not _are_wires(netlist.output, wires):
        raise _malformed(f":OUTPUT must list wires, from 0 to {wires - 1}")
    return netlist


def read_clocked_netlist(value: Any) -> ClockedNetlist:
    sections = _sections(value)
    registers = _entries(sections.get(":REGISTERS", []), ":REGISTERS")
    outputs = _entries(sections.get(":OUTPUTS", []), ":OUTPUTS")
    logic, wires = _read_logic(sections, len(registers))
    if not all(len(entry) == 2 and _are_wires(entry[1:], wires) for entry in registers):
        raise _malformed(f"a register must be a name and a wire, from 0 to {wires - 1}")
    if not all(_are_wires(entry[1:], wires) for entry in outputs):
        raise _malformed(f"an output must be a name and wires, from 0 to {wires - 1}")
    names = [entry[0] for entry in [*sections.get(":INPUTS", []), *outputs]]
    if not all(type(name) is str and name for name in names) or len(set(names)) < len(names):
        raise _malformed("each port needs a string of its own as its name")
    return ClockedNetlist(
        logic, [(str(name), wire) for name, wire in registers], {n: w for n, *w in outputs}
    )


def _read_logic(sections: dict[str, list[Any]], registers: int) -> tuple[Netlist, int]:
    """With the number of its wires."""
    netlist = Netlist([])
    for port in _entries(sections.get(":INPUTS", []), ":INPUTS"):
        if len(port) != 2 or type(port[1]) is not int or not 0 < port[1] <= _MAX_INPUT_BITS:
            raise _malformed(f"an input must be a name and a width from 1 to {_MAX_INPUT_BITS}")
        netlist.inputs.append((str(port[0]), port[1]))
    netlist.inputs += [("", registers)] * bool(registers)
    kinds: dict[Any, tuple[str, int, int]] = {}
    for name, *gates in reversed(_entries(sections.get(":TYPES", []), ":TYPES")):
        if not isinstance(name, Symbol | str):
            raise _malformed("the name of a type must be a symbol or a string")
        used: list[int] = []
        netlist.types[repr(name)] = tuple(_read_gate(gate, used, 0) for gate in gates)
        kinds[name] = repr(name), max(used, default=-1) + 1, len(gates)
    wires = netlist.input_bits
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
            netlist.cells.append((kind, tuple(pins)))
            wires += outputs
    return netlist, wires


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
