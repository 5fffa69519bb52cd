"""The steps of a proof, as acl2_books/lib/circuit/steps.lisp checks them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple


@dataclass(eq=False)
class ProofStep:
    """An argument that is a step stands for its fact, and None for a fact that is not needed."""

    kind: str
    arguments: Sequence[Any] = field(repr=False)  # Spelt out, the steps under it are exponential.


@dataclass(eq=False)
class StepBlock:
    """The steps of a proof or of one case, in order. Those that nothing needs are not written."""

    steps: list[ProofStep] = field(default_factory=list)

    def add(self, kind: str, *arguments: Any) -> ProofStep:
        self.steps.append(ProofStep(kind, arguments))
        return self.steps[-1]


class Clauses(NamedTuple):
    """A step's fact. A literal is a wire w, or ~w for its complement."""

    step: ProofStep
    clauses: Sequence[Sequence[int]]

    @property
    def is_contradiction(self) -> bool:
        return not all(self.clauses)

    @property
    def wires(self) -> list[int]:
        return [max(literal, ~literal) for clause in self.clauses for literal in clause]


class CircuitProof(NamedTuple):
    block: StepBlock
    contradiction: ProofStep


class Bits(NamedTuple):
    """A word, as an argument: each bit is a wire, or False or True."""

    bits: Sequence[int | bool]
