"""Finds partial products that select from a computed multiple of an operand."""

from collections.abc import Collection

from rp_bridge.multiplier.logic import MAX_SUPPORT, Logic

_MAX_GATES = 200


def selections(logic: Logic, wires: Collection[int]) -> dict[int, list[int]]:
    """The input bits, and the bits of multiples, of which each of those wires is a function.

    Empty unless that accounts for every wire that is no ordinary partial product.
    """
    if all(logic.supports[wire] is not None for wire in wires):
        return {}
    circuit = logic.circuit
    ports = [1 << n for n, (_, width) in enumerate(circuit.netlist.inputs) for _ in range(width)]
    for wire in circuit.driven:
        ports.append(0)
        for fanin in logic.fanins[wire]:
            ports[wire] |= ports[fanin]
    # A multiple depends on many bits, all of one port.
    multiplied = {
        mask
        for mask, support in zip(ports, logic.supports, strict=True)
        if support is None and mask.bit_count() == 1
    }
    found = {}
    for wire in sorted(wires) if multiplied else ():
        leaves, seen, stack = [], {wire}, [wire]
        while stack and len(seen) <= _MAX_GATES:
            below = stack.pop()
            if below < circuit.input_bits or ports[below] in multiplied:
                leaves.append(below)
            else:
                stack += set(logic.fanins[below]) - seen
                seen.update(logic.fanins[below])
        if not stack and len(leaves) <= MAX_SUPPORT:
            found[wire] = sorted(leaves)
        elif logic.supports[wire] is None:
            return {}
    return found
