"""Proofs, and what they are about, as the constants that ACL2's checkers take."""

from collections.abc import Sequence
from functools import cache
from itertools import chain, repeat
from operator import sub
from typing import Any

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import Operation, Specification
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.subcircuit import Subcircuit
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Identity
from rp_bridge.hardware.steps import Bits, CircuitProof, ProofStep
from rp_engine.meta import Symbol

_BLOCK = 1000
# The steps are one string. A number's last digit and its others have alphabets of their own.
_BASE = 46
_LAST_DIGITS = 35
_OTHER_DIGITS = _LAST_DIGITS + _BASE


def keyword(name: str) -> Symbol:
    return Symbol("KEYWORD", name.upper())


_CONSTANTS = {False: keyword("zero"), True: keyword("one")}


def tree_constant(tree: Any) -> Any:
    """Of a gate."""
    if isinstance(tree, tuple):
        return [keyword(tree[0]), *map(tree_constant, tree[1:])]
    return tree == "t" if isinstance(tree, str) else tree


def cells_constant(netlist: Netlist, first: int = 0) -> list[Any]:
    """Its types, and its cells from that one on."""
    names = {kind: number for number, kind in enumerate(netlist.types)}
    types = [[names[kind], *map(tree_constant, gates)] for kind, gates in netlist.types.items()]
    cells = [[names[kind], *pins] for kind, pins in netlist.cells[first:]]
    blocks = [cells[start : start + _BLOCK] for start in range(0, len(cells), _BLOCK)]
    return [[keyword("types"), *types], [keyword("cells"), *blocks]]


class ProofWriter:
    """An expression is one list wherever it stands, so that its constant is shared."""

    def __init__(self) -> None:
        self._expressions: dict[Specification, Any] = {}
        self._numbers: dict[ProofStep, int] = {}

    def expression(self, spec: Specification) -> Any:
        if isinstance(spec, Operation) and spec not in self._expressions:
            self._expressions[spec] = [keyword(spec[0]), *map(self.expression, spec[1:])]
        return self._expressions.get(spec, spec)

    def steps(self, proof: CircuitProof) -> list[Any]:
        """Only those that the contradiction rests on."""
        return self._block(proof, _needed(proof))

    def _block(self, proof: CircuitProof, needed: set[ProofStep]) -> list[Any]:
        written = []
        for step in (each for each in proof.block.steps if each in needed):
            self._numbers[step] = len(self._numbers) + 1
            written.append(form := [self._numbers[step], keyword(step.kind)])
            for item in step.arguments:
                form += (
                    self._block(item, needed) if type(item) is CircuitProof else [self._item(item)]
                )
        return written

    def _item(self, item: Any) -> Any:
        if isinstance(item, ProofStep):
            return self._numbers[item]
        if isinstance(item, Operation):
            return self.expression(item)
        if isinstance(item, AlgebraicProof):
            return argument_constant(item)
        if isinstance(item, Bits):
            return [_CONSTANTS[bit] if isinstance(bit, bool) else bit for bit in item.bits]
        if isinstance(item, list):
            return list(map(self._item, item))
        return _polynomial(item) if isinstance(item, dict) else item


def _needed(proof: CircuitProof) -> set[ProofStep]:
    """A merge has no fact, but later steps may count on its drivers."""
    needed: set[ProofStep] = set()
    stack: list[Any] = [proof]
    while stack:
        item = stack.pop()
        if type(item) is CircuitProof:
            stack += [item.contradiction, *(s for s in item.block.steps if s.kind == "merge")]
        elif isinstance(item, ProofStep) and item not in needed:
            needed.add(item)
            stack += item.arguments
        elif type(item) is list and item and isinstance(item[0], ProofStep):
            stack += item
    return needed


def lemma_text(literals: Sequence[int], distances: Sequence[int]) -> str:
    """For a resolution step. A hint is given by how many clauses back it is."""
    codes = []
    for number in [*(literal + 1 for literal in literals), 0, *distances, 0]:
        shifts = range((number.bit_length() - 1) // 7 * 7, 0, -7)
        codes += [*(128 | number >> shift & 127 for shift in shifts), number & 127]
    return bytes(codes).decode("latin-1")


def argument_constant(proof: AlgebraicProof) -> list[Any]:
    merges = [
        [_drivers(m.subcircuit), [m.local[0], tree_constant(m.gate), *m.local[1:]], *m.wires]
        for m in proof.merges
    ]
    return [merges, *_steps_and_lemmas(proof)]


def _steps_and_lemmas(proof: AlgebraicProof) -> list[Any]:
    identities = [[n, *_identity(identity)] for n, identity in enumerate(proof.identities)]
    weights = [[number, weight] for weight, number in proof.weights.items()]
    lemmas = [
        [_polynomial(lemma.multiplier), list(lemma.excluded), lemma.modulus]
        + [_polynomial(lemma.zero), *_steps_and_lemmas(lemma.proof)]
        for lemma in proof.lemmas
    ]
    return [[identities, weights, _steps(proof)], *lemmas]


def _polynomial(terms: Polynomial) -> list[list[int]]:
    return [[weight, *monomial] for monomial, weight in terms.items()]


def _identity(identity: Identity) -> list[Any]:
    columns = [[list(term) for term in column] for column in identity.columns]
    size = identity.subcircuit.size + identity.factors
    return [size, identity.exact, _drivers(identity.subcircuit), *columns]


def _drivers(subcircuit: Subcircuit) -> list[Any]:
    return [
        [wire, tree_constant(function.gate), *pins]
        for wire, (function, pins) in enumerate(subcircuit.drivers, subcircuit.free)
    ]


def _digits(number: int) -> str:
    high, low = divmod(number, _BASE)
    return chr(_OTHER_DIGITS + low) + _digits(high) if high else chr(_LAST_DIGITS + low)


def _steps(proof: AlgebraicProof) -> str:
    """Each wire is given by its distance from the last step's: even forwards, and odd backwards."""
    number = cache(_digits)
    distance = cache(lambda gap: _digits(2 * gap if gap >= 0 else -2 * gap - 1))
    previous: Sequence[int] = ()
    texts, zeros = [], repeat(0)
    for identity, weight, wires in proof.steps:
        gaps = map(sub, wires, chain(previous, zeros))
        texts.append(number(identity) + number(weight) + "".join(map(distance, gaps)))
        previous = wires
    return "".join(texts)
