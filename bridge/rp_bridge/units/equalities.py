"""Witnesses that a polynomial over a core's wires is a word, or is zero."""

from collections.abc import Mapping

from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.fitting import failing_column
from rp_bridge.multiplier.logic import Logic
from rp_bridge.multiplier.polynomial import Polynomial, minus, renumbered
from rp_bridge.multiplier.search import witness_for_word
from rp_bridge.multiplier.witness import Witness, identity
from rp_bridge.units.core import Core
from rp_bridge.units.words import Bits, word_polynomial


def reduced(terms: Polynomial, width: int) -> Polynomial:
    """Without the terms that vanish modulo 2^width."""
    return {monomial: weight for monomial, weight in terms.items() if weight % (1 << width)}


def word_witness(core: Core, terms: Polynomial, word: Bits) -> Witness:
    """The search works back from the word, and stops at the polynomial's wires."""
    found = word_polynomial(core, word)
    if not reduced(minus(terms, found), len(word)):
        return Witness()
    terms = reduced(minus(terms, {(): found[()]}), len(word))
    cut = sorted({wire for monomial in terms for wire in monomial if wire >= core.input_bits})
    wires = [max(bit, ~bit) for bit in word]
    netlist, numbers, originals = core.excerpt(wires, cut)
    places = [
        (0, 0) if wire in (core.zero, core.one) else (numbers[wire], 1 if bit >= 0 else -1)
        for bit, wire in zip(word, wires, strict=True)
    ]
    try:
        witness = witness_for_word(Circuit(netlist), places, lambda: renumbered(terms, numbers))
    except NoWitness as failure:
        raise failure.renumbered(originals) from None
    inverses = [core.add("not", originals[wire]) for wire in witness.inverted]
    return witness.renumbered([*originals, *inverses])


def diagram_witness(core: Core, zero: Polynomial, width: int, places: Mapping[int, int]) -> Witness:
    """One identity, for decision diagrams over the wires of `places`, in the order of those."""
    zero = reduced(zero, width)
    roots = sorted({wire for monomial in zero for wire in monomial})
    cut = sorted(wire for wire in places if wire >= core.input_bits)
    netlist, numbers, originals = core.excerpt(roots, cut)
    cone = core.cone(roots, cut)[0]
    leaves = [wire for wire in cone if wire < core.input_bits or wire in places]
    leaves.sort(key=lambda wire: (wire not in places, places.get(wire, 0), wire))
    shape, wires = Logic(Circuit(netlist)).shape(
        [numbers[wire] for wire in cone], [numbers[leaf] for leaf in leaves]
    )
    local = {wire: number for number, wire in enumerate(wires)}
    claim = identity(shape, renumbered(renumbered(zero, numbers), local), width)
    column = failing_column(claim)
    if column is not None:
        raise NoWitness(
            "the logic after the products is too large for decision diagrams"
            if column < 0
            else f"bit {column} of the output does not follow from the products that were found"
        )
    witness = Witness()
    witness.use(witness.declare(claim), -1, [originals[wire] for wire in wires])
    return witness
