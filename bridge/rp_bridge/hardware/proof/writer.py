"""Proofs, and what they are about, as the constants that ACL2's checkers take."""

from collections.abc import Sequence
from functools import cache
from itertools import chain, repeat
from operator import sub
from typing import Any

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.subcircuit import Subcircuit
from rp_bridge.hardware.proof.algebraic import AlgebraicProof, Identity
from rp_bridge.hardware.proof.word_level import WordProof
from rp_engine.meta import Symbol

_BLOCK = 1000
# The steps are one string. A number's last digit and its others have alphabets of their own.
_BASE = 46
_LAST_DIGITS = 35
_OTHER_DIGITS = _LAST_DIGITS + _BASE


def keyword(name: str) -> Symbol:
    return Symbol("KEYWORD", name.upper())


def tree_constant(tree: Any) -> Any:
    """Of a gate or a specification."""
    if isinstance(tree, tuple):
        return [keyword(tree[0]), *map(tree_constant, tree[1:])]
    return tree == "t" if isinstance(tree, str) else tree


def cells_constant(netlist: Netlist) -> list[Any]:
    """Its types and cells, without its ports."""
    names = {kind: number for number, kind in enumerate(netlist.types)}
    types = [[names[kind], *map(tree_constant, gates)] for kind, gates in netlist.types.items()]
    cells = [[names[kind], *pins] for kind, pins in netlist.cells]
    blocks = [cells[start : start + _BLOCK] for start in range(0, len(cells), _BLOCK)]
    return [[keyword("types"), *types], [keyword("cells"), *blocks]]


def word_proof_constant(proof: WordProof, written: dict[WordProof, Any] | None = None) -> Any:
    if proof.rule == "number":
        return proof.spec
    written = {} if written is None else written
    if proof not in written:
        parts = [word_proof_constant(part, written) for part in proof.parts]
        written[proof] = [keyword(proof.rule), *parts, *map(_evidence, proof.evidence)]
    return written[proof]


def _evidence(item: int | Polynomial | AlgebraicProof) -> Any:
    if isinstance(item, AlgebraicProof):
        return [keyword("argument"), *_argument(item)]
    return item if isinstance(item, int) else _polynomial(item)


def algebraic_proof_constants(proof: AlgebraicProof, wires: int) -> dict[str, Any]:
    """For a netlist with so many wires. The checker numbers the complements after those."""
    if inverted := proof.complemented_wires():
        proof = proof.over_wires(range(wires), range(wires, wires + len(inverted)))
    return {"inverted": inverted, "argument": _argument(proof)}


def _argument(proof: AlgebraicProof) -> list[Any]:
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
