"""A design's one-bit logic, which ACL2 lists as acl2_books/lib/bits/listing.lisp says."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from rp_bridge.hardware.design.gates import PRIMITIVES, Gate
from rp_bridge.hardware.network.obligation import InputWord, network_over
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.formulas import input_name
from rp_bridge.hardware.terms.syntax import Unreadable, described
from rp_engine.meta import Dotted, Prover, Term

Row: TypeAlias = list[Any]
"""For each bit: 0, 1, the number of a node, or [] if it is unknown. The last one repeats."""

_FIRST_NODE = 2
_NAMES = {gates: name for name, gates in PRIMITIVES.items()}


class Listing(NamedTuple):
    names: list[Any]
    """Of all outputs."""
    nodes: list[list[Any]]
    inputs: list[Row]
    rails: list[tuple[Row, Row]]


def list_logic(claim: RunClaim, outputs: list[Any], prover: Prover) -> Listing:
    """Has ACL2 work out the rows of the inputs, and both rails of the named outputs."""
    arguments = [*claim.arguments().values(), prover.constant(None), prover.constant(outputs)]
    answer = prover.evaluate(prover.call(f"{claim.checker}-listing", *arguments)).right.value
    if not answer:
        for term, kind in zip(claim.reader.inputs, claim.kinds, strict=True):
            if kind[0] == keyword("any") and claim.is_svl:
                raise Unreadable(f"{described(term)} is not known to be an integer")
        raise Unreadable("the design, or the names of its inputs or outputs, are malformed")
    names, nodes, *rows = answer
    start = len(claim.kinds)
    return Listing(
        names, nodes, rows[:start], list(zip(rows[start::2], rows[start + 1 :: 2], strict=True))
    )


def is_known(row: Row) -> bool:
    return bool(row) and [] not in row


def with_fixed_bits(value: int, row: Row) -> int:
    """An input's value, with the bits that hypotheses fix."""
    ones, zeros = (sum(1 << n for n, bit in enumerate(row) if bit == b) for b in (1, 0))
    return value & ~zeros | ones


class ListedLogic:
    """A network with the nodes under those of `rows`, over the terms of the inputs."""

    def __init__(self, listing: Listing, rows: Sequence[Row], terms: Sequence[Term]) -> None:
        self._fixed = [with_fixed_bits(0, row) for row in listing.inputs]
        nodes = _nodes_under(listing, rows)
        self._leaves = sorted((node[1], node[2]) for node in nodes.values() if not node[0])
        self._inputs = {
            n: InputWord(input_name(terms[n]), 0, tuple(at for _, at in bits), self._fixed[n])
            for n, bits in itertools.groupby(self._leaves, lambda leaf: leaf[0])
        }
        self.inputs = list(self._inputs.values())
        self.network = network_over(self.inputs)
        self._wires = {0: self.network.zero, 1: self.network.one}
        self._add(nodes)

    def wires(self, row: Row) -> list[int]:
        return [self._wires[number] for number in row]

    def literals(self, row: Row) -> list[Any]:
        return [keyword(("zero", "one")[n]) if n < _FIRST_NODE else self._wires[n] for n in row]

    def leaves(self) -> list[Any]:
        return [Dotted([number], place) for number, place in self._leaves]

    def values(self, case: Case) -> list[int]:
        """Of the claim's inputs."""
        values = list(self._fixed)
        for (number, word), value in zip(self._inputs.items(), case, strict=True):
            values[number] = word.in_port(value)
        return values

    def _add(self, nodes: dict[int, list[Any]]) -> None:
        """Nodes with the same pins make one cell."""
        gates: dict[int, Gate] = {}
        cells: dict[tuple[int, ...], list[Gate]] = {}
        for gate, *rest in nodes.values():
            if gate:
                if id(gate) not in gates:
                    gates[id(gate)] = _gate(gate)
                cells.setdefault(tuple(rest), []).append(gates[id(gate)])
        leaves = {leaf: wire for wire, leaf in enumerate(self._leaves)}
        network, wires, kinds = self.network, self._wires, dict(_NAMES)
        added: dict[tuple[int, ...], int] = {}
        for number, (gate, *rest) in nodes.items():
            if not gate:
                wires[number] = leaves[rest[0], rest[1]]
                continue
            pins = tuple(rest)
            if pins not in added:
                outputs = tuple(cells[pins])
                kind = kinds.setdefault(outputs, f"cell {len(kinds)}")
                network.types[kind] = outputs
                added[pins] = network.add(kind, *[wires[pin] for pin in pins])
            wires[number] = added[pins]
            added[pins] += 1


def _nodes_under(listing: Listing, rows: Sequence[Row]) -> dict[int, list[Any]]:
    """By their numbers, in order."""
    needed = {number for row in rows for number in row}
    for number in range(max(needed, default=0), _FIRST_NODE - 1, -1):
        if number in needed and (node := listing.nodes[number - _FIRST_NODE])[0]:
            needed.update(node[1:])
    return {n: listing.nodes[n - _FIRST_NODE] for n in sorted(needed) if n >= _FIRST_NODE}


def _gate(value: Any) -> Gate:
    if isinstance(value, list) and value:
        return (value[0].name.lower(), *map(_gate, value[1:]))
    return value if isinstance(value, int) else "t" if value else "nil"
