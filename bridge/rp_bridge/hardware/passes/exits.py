"""Splits a design that stops early, such as a multiplier that skips an operand's leading zeros.

Its wide choices depend on many bits of data, which no algebra sees through. But with the place of
the operand's leading 1 known they are constants, and there are only as many places as bits.
"""

from collections import Counter
from collections.abc import Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.gates import PRIMITIVES, Gate
from rp_bridge.hardware.network.live import LiveLogic, live_logic
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.passes.cases import CaseSplit
from rp_bridge.hardware.search import Search, Stopped

_Known = tuple[int, int]
"""The trials in which a wire is known to be 0, and to be 1."""


def data_selects(logic: LiveLogic, fewest_inputs: int = budgets.PRODUCT_BITS + 1) -> dict[int, int]:
    """The wires that a whole word reads and so many input bits feed, with their fan-outs."""
    network, live = logic
    readers = Counter(fanin for wire in live for fanin in network.fanins[wire])
    wide = (wire for wire, count in readers.items() if count >= budgets.WIDE_CHOICE)
    supports = ((wire, network.supports[wire]) for wire in wide if wire >= network.input_bits)
    deep = (wire for wire, bits in supports if bits is None or len(bits) >= fewest_inputs)
    fanouts = {wire: live.intersection(network.fanouts[wire]) for wire in deep}
    counts = {w: sum(_may_select(network, w, x) for x in each) for w, each in fanouts.items()}
    return {wire: count for wire, count in counts.items() if count >= budgets.WIDE_CHOICE}


def _may_select(network: Network, wire: int, reader: int) -> bool:
    """A sign that is extended has many readers too, but it is what their multiplexers choose."""
    if network.functions[reader].gate != PRIMITIVES["mux"][0]:
        return True
    select = network.pins[reader][2]
    return wire in (network.fanins[select] if network.is_trivial[select] else [select])


def _data_ports(network: Network) -> list[range]:
    ports = map(network.port_wires, range(len(network.inputs)))
    return [port for port in ports if len(port) > budgets.CONTROL_WORD_BITS]


def split_operands(obligation: Obligation[WordEquation]) -> set[int]:
    """The wires of those of which the case at hand has a bit."""
    assumed, ports = set(map(wire_of, obligation.assumed)), _data_ports(obligation.network)
    return {wire for port in ports if not assumed.isdisjoint(port) for wire in port}


def choose_exit(obligation: Obligation[WordEquation], search: Search) -> CaseSplit:
    """The bit of which one value decides the most selects. A sign may have to come first."""
    logic, begun = live_logic(obligation), split_operands(obligation)
    view, fanouts = logic.view, data_selects(logic)
    ports = _data_ports(view)
    # Near the end of an operand its selects read few bits. So do partial products, but of two.
    for wire, count in data_selects(logic, 2).items() if begun else ():
        if begun.issuperset(view.supports[wire] or ()):
            fanouts[wire] = count
    cone = view.cone(fanouts)
    words = [[w for w in port if w in cone and w not in obligation.merged] for port in ports]
    singles = [[literal] for word in words for wire in word for literal in (wire, ~wire)]
    signed = [[x, y] for word in words for x in word[-1:] for y in (~w for w in word[-2:-1])]
    enough = sum(fanouts.values()) // budgets.DECIDED_SHARE
    for trials in (singles, signed):
        search.tick()
        known = _propagated(view, sorted(cone), trials)
        decided = [
            [fanouts[wire] for wire in fanouts if (known[wire][0] | known[wire][1]) >> n & 1]
            for n in range(len(trials))
        ]
        best = max(decided, key=len, default=[])
        if len(best) > (not begun) and sum(best) >= enough:
            return CaseSplit(wire_of(trials[decided.index(best)][0]))
    raise Stopped("no bit of data decides the design's choices")


def _propagated(
    network: Network, wires: Sequence[int], trials: Sequence[Sequence[Literal]]
) -> dict[int, _Known]:
    """Three-valued simulation. Each trial makes some literals of the inputs true."""
    ones, given = (1 << len(trials)) - 1, Counter[Literal]()
    for number, literals in enumerate(trials):
        given.update(dict.fromkeys(literals, 1 << number))
    known: dict[int, _Known] = {}

    def of(wire: int) -> _Known:
        if wire not in known and network.is_trivial[wire]:
            literal = network.trivial_literal(wire)
            if literal in (network.zero, network.one):
                return (0, ones) if literal == network.one else (ones, 0)
            zero, one = of(wire_of(literal))
            return (zero, one) if literal >= 0 else (one, zero)
        return known.get(wire, (0, 0))

    for wire in (each for each in wires if not network.is_trivial[each]):
        if wire < network.input_bits:
            known[wire] = given[~wire], given[wire]
        else:
            known[wire] = _of_gate(
                network.functions[wire].gate, list(map(of, network.pins[wire])), ones
            )
    return known


def _of_gate(gate: Gate, pins: Sequence[_Known], ones: int) -> _Known:
    if not isinstance(gate, tuple):
        return pins[gate] if isinstance(gate, int) else (0, ones) if gate == "t" else (ones, 0)
    (x0, x1), (y0, y1) = (_of_gate(operand, pins, ones) for operand in (gate[1], gate[-1]))
    if gate[0] == "xor":
        return x0 & y0 | x1 & y1, x0 & y1 | x1 & y0
    return {"not": (x1, x0), "and": (x0 | y0, x1 & y1), "or": (x0 & y0, x1 | y1)}[gate[0]]
