"""Finds a witness by working back from the output, which is a weighted sum of wires.

Each means is for what the one before leaves:

1. `sweeping` merges equal wires, unless the design's adder cells need no more.
2. `linear` replaces the outputs of an adder by its operands.
3. `ranges` replaces a narrow word by its value, which a search of its own finds.
4. `substitution` goes on gate by gate, in a polynomial of any degree.
5. `multiples` replaces the words that are computed from one operand.

What is left is a polynomial of the inputs, and must be the specification's.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TypeAlias

from rp_bridge.multiplier.adders import Manner
from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.failure import Doubt, NoWitness
from rp_bridge.multiplier.linear import LinearSum
from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.multiples import remove_operand_words
from rp_bridge.multiplier.polynomial import Polynomial, nearest_zero, polynomial, term_count
from rp_bridge.multiplier.ranges import Ranges
from rp_bridge.multiplier.rare_faults import unseen_values
from rp_bridge.multiplier.remainder import Remainder
from rp_bridge.multiplier.samples import Samples
from rp_bridge.multiplier.substitution import Exploded, Substitution
from rp_bridge.multiplier.sweeping import swept
from rp_bridge.multiplier.witness import Witness
from rp_bridge.multiplier.workspace import Workspace
from rp_bridge.verilog.specification import Specification

Word: TypeAlias = list[tuple[int, int]]
"""For each place, a wire and the sign of its weight. The sign is 0 where there is no wire."""

_SWEEPS = (8, 4)
"""The most leaves of a window in which wires are found equal."""
_MAX_NESTING = 3


def find_witness(circuit: Circuit, spec: Specification, bits: int, effort: float = 1) -> Witness:
    """A witness that the low `bits` bits of the output meet the specification."""
    if term_count(spec) > 16 * len(circuit) + 100_000:
        raise NoWitness("the specification has far more partial products than the design has wires")
    word = [(wire, 1) for wire in circuit.netlist.output[:bits]]
    return witness_for_word(circuit, word, lambda: polynomial(spec, circuit.netlist), effort)


def witness_for_word(
    circuit: Circuit, word: Word, expected: Callable[[], Polynomial], effort: float = 1
) -> Witness:
    """The polynomial is over the input bits. It may be large, so it is made late."""
    weights: dict[int, int] = {}
    for place, (wire, sign) in enumerate(word):
        weights[wire] = weights.get(wire, 0) + (sign << place)
    starts = []
    for space in _workspaces(circuit, expected):
        total = LinearSum(space, weights, len(word))
        total.remove_plain_adders()
        stuck = total.unexplained() if total.hides_adders() else []
        starts.append((len(space.logic.cone(stuck)), space, total))
        if not stuck:
            break
    _, space, total = min(starts, key=lambda start: start[0])
    space.effort = int(space.effort * effort)
    witness = _compared(_finished(space, total, 0), expected)
    witness.rewirings, witness.inverted = space.rewirings, list(space.inverses)
    return witness


def _workspaces(circuit: Circuit, expected: Callable[[], Polynomial]) -> Iterator[Workspace]:
    """Merging wires lays most adders bare, but it can also tie one to the cells that feed it."""
    if any(len(gates) > 1 for gates in circuit.netlist.types.values()):
        yield Workspace(Logic(circuit), [], expected)
    samples, counts = Samples(circuit), set()
    for leaves in _SWEEPS:
        logic, rewirings = swept(circuit, samples, leaves)
        if len(rewirings) not in counts:
            counts.add(len(rewirings))
            yield Workspace(logic, rewirings, expected, samples)


def _compared(total: LinearSum, expected: Callable[[], Polynomial]) -> Witness:
    residue = expected()
    total.subtract_products(residue)
    if wrong := [monomial for monomial, weight in residue.items() if weight % (1 << total.bits)]:
        # With only the inputs of a shortest monomial set, no other term counts.
        ones = min(wrong, key=len)
        case = [bit if bit in ones else ~bit for bit in {b for term in wrong for b in term}]
        reason = "the partial products do not add up to the specification"
        raise NoWitness(reason, doubts=[Doubt({tuple(case): 1}, 1)])
    return total.witness


def _finished(space: Workspace, total: LinearSum, nesting: int) -> LinearSum:
    """Goes on where no more adders are in plain sight."""
    ranges = Ranges(space, total, partial(_value, space, nesting + 1))
    total.remove_all_if_small()
    while total.hides_adders() and (
        total.remove_hidden_adder(Manner.PERSISTENT)
        or (nesting < _MAX_NESTING and ranges.narrow(to_the_top=False))
        or total.remove_hidden_adder(Manner.RAGGED)
        or (nesting < _MAX_NESTING and ranges.narrow(to_the_top=True))
    ):
        total.remove_plain_adders()
    if not total.is_over_few_inputs():
        _substitute(space, total)
    return total


def _value(
    space: Workspace, nesting: int, weights: Mapping[int, int], bits: int
) -> tuple[Polynomial, Witness]:
    total, negated = LinearSum(space, weights, bits), Polynomial()
    total.remove_plain_adders()
    _finished(space, total, nesting).subtract_products(negated)
    return {term: nearest_zero(-c, 1 << bits) for term, c in negated.items()}, total.witness


def _substitute(space: Workspace, total: LinearSum) -> None:
    stuck, operands = total.unexplained(), space.operands
    stuck = sorted({*stuck, *(wire for monomial in total.tangles for wire in monomial)})
    remainder = Remainder(total.input_bits, total.bits)
    for wire in list(total.weights):
        remainder.add(frozenset([wire]), total.weights.pop(wire))
    while total.tangles:
        monomial, weight = total.tangles.popitem()
        remainder.add(frozenset(monomial), weight)
    substitution = Substitution(space, remainder, total.expansions)
    try:
        substitution.run(
            {w for w, operand in enumerate(operands.of) if operand in operands.computed}
        )
        for operand in sorted(operands.computed):
            remove_operand_words(space, remainder, total.witness, operand)
        substitution.run(set())
    except Exploded:
        raise NoWitness(
            f"{len(stuck)} of the summed wires are neither adders nor partial products, "
            "and their polynomial grows too large",
            sorted(stuck, key=lambda wire: -space.logic.levels[wire]),
            [*space.doubts, *unseen_values(space, stuck, remainder)],
        ) from None
    total.add({tuple(sorted(monomial)): c for monomial, c in remainder.terms.items()}, 1)
