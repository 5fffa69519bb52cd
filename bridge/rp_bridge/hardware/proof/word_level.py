"""A word-level proof: it follows a specification's operators, with algebraic proofs of its words.

acl2_books/lib/unit/derivation.lisp checks it, under the name "derivation".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rp_bridge.hardware.design.specification import Specification
from rp_bridge.hardware.network.polynomial import Polynomial, minus, plus, scaled, times
from rp_bridge.hardware.proof.algebraic import AlgebraicProof


@dataclass(eq=False)
class WordProof:
    """Shows that `spec` is congruent to `terms`, by the rule and from the parts."""

    rule: str
    spec: Specification
    terms: Polynomial
    parts: Sequence["WordProof"] = ()
    evidence: Sequence[int | Polynomial | AlgebraicProof] = ()

    def __post_init__(self) -> None:
        # Each counts once for each place where it is used.
        self.algebraic_proofs: int = (self.rule == "same") + sum(
            part.algebraic_proofs for part in self.parts
        )


def number(value: int) -> WordProof:
    return WordProof("number", value, {(): value})


def operand(spec: tuple[Any, ...], terms: Polynomial) -> WordProof:
    return WordProof(spec[0], spec, terms, [], spec[1:])


def arithmetic(kind: str, *parts: WordProof) -> WordProof:
    combine, first = plus if kind == "+" else times, parts[0].terms
    terms = scaled(-1, first) if kind == "-" else combine(first, parts[1].terms)
    return WordProof(kind, (kind, *(part.spec for part in parts)), terms, parts)


def difference(x: WordProof, y: WordProof) -> WordProof:
    return arithmetic("+", x, arithmetic("-", y))


def same(x: WordProof, terms: Polynomial, proof: AlgebraicProof | None = None) -> WordProof:
    """The proof is that those terms are congruent to x's. None will do if they are alike."""
    evidence = terms, AlgebraicProof() if proof is None else proof
    return WordProof("same", x.spec, terms, [x], evidence)


def exact(x: WordProof, width: int) -> WordProof:
    return WordProof("exact", x.spec, x.terms, [x], [1 << width])


def shifted(x: WordProof, count: int, low: Polynomial, high: Polynomial) -> WordProof:
    return WordProof(">>", (">>", x.spec, count), high, [x], [count, low, high])


def choice(kind: str, x: WordProof, y: WordProof, sign: WordProof) -> WordProof:
    """`sign` is -1 if x is less than y, and else 0."""
    base, other = (y, x) if kind == "min" else (x, y)
    terms = plus(base.terms, times(sign.terms, minus(base.terms, other.terms)))
    return WordProof(kind, (kind, x.spec, y.spec), terms, [x, y, sign])


def plus_zero(x: WordProof, zero: WordProof, factor: Polynomial) -> WordProof:
    return WordProof("zero", x.spec, plus(x.terms, times(zero.terms, factor)), [x, zero], [factor])
