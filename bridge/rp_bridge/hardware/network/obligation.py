"""An obligation: a combinational network, what is assumed of it, and a goal."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import (
    Operation,
    Specification,
    bounds,
    kind_of,
    slices,
)
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.tables import CompiledGate, compiled
from rp_bridge.hardware.steps import Clauses, StepBlock


class InputWord(NamedTuple):
    """What an input of the network is: bits of a port in a cycle, or of a register at the start."""

    name: str
    cycle: int | None
    """None for a register."""
    positions: tuple[int, ...]
    """Within the port, or among all the registers."""
    fixed: int = 0
    """The port's other bits that hypotheses fix to 1."""

    def in_port(self, value: int) -> int:
        return self.fixed | sum((value >> n & 1) << at for n, at in enumerate(self.positions))


class WordEquation(NamedTuple):
    """The sides agree modulo 2^width, wherever the condition is 1."""

    left: Specification
    right: Specification
    width: int
    words: dict[int, dict[int, int]]
    """For each operand, the wire at each position that is read."""
    names: Sequence[str]
    """Of the operands."""
    outputs: Collection[int]
    """The operands that are outputs of the design."""
    condition: Specification = 1
    stated: Specification | None = None
    """The claim as the checker has it, if that says the same in another way."""

    @property
    def claim(self) -> Specification:
        if self.stated is not None:
            return self.stated
        return Operation("=", ("head", self.left, self.width), ("head", self.right, self.width))

    def wires(self, *specs: Specification) -> list[int]:
        """Those that their slices read."""
        return [
            self.words[port][position]
            for _, port, low, width in slices(*specs)
            for position in range(low, low + width)
        ]


def sides_of(
    claim: Specification, outputs: Collection[int]
) -> tuple[Specification, Specification, int]:
    """Any claim as two sides and a width. The side that has outputs comes first."""
    if isinstance(claim, int) or claim[0] != "=":
        return claim, 1, 1
    (a, b), (c, d) = map(bounds, claim[1:])
    width = max(1, (max(b, d) - min(a, c)).bit_length())
    sides = [x[1] if kind_of(x) in ("head", "ext") and x[2] >= width else x for x in claim[1:]]
    left, right = sorted(sides, key=lambda x: all(s[1] not in outputs for s in slices(x)))
    return left, right, width


class PolynomialEquation(NamedTuple):
    """The word is a polynomial of the inputs, modulo its width."""

    word: Sequence[Literal | None]
    """None is a 0."""
    polynomial: Callable[[], Polynomial]
    """It may be large, so it is made late."""


class Suspect(NamedTuple):
    """A polynomial of literals that should be a multiple of 2^bits, but was not proved so."""

    terms: Polynomial
    bits: int


Goal = TypeVar("Goal", WordEquation, PolynomialEquation)


@dataclass(frozen=True)
class Obligation(Generic[Goal]):
    network: Network
    goal: Goal
    inputs: Sequence[InputWord] = ()
    assumed: Sequence[Literal] = ()
    """Of the case at hand. What a checker folds into constants, the front end has folded."""
    examples: Sequence[Sequence[Literal]] = field(default=(), kw_only=True)
    """Values of the input bits under the goal's condition, each of which makes it 1."""
    merged: Mapping[int, Literal] = field(default_factory=dict, kw_only=True)
    """The wires that now follow an earlier one, or the network's `zero` or `one`."""
    suspects: Sequence[Suspect] = field(default=(), kw_only=True)
    """What a pass that stopped has left for a later one to refute."""
    block: StepBlock = field(default_factory=StepBlock, kw_only=True)
    """Where the steps of its proof go."""
    facts: Sequence[Clauses] = field(default=(), kw_only=True)
    """The condition and the case at hand, once they have steps."""
    denied: Clauses | None = field(default=None, kw_only=True)
    """That the claim is 0, if a pass has built its logic for all later ones."""
    tried: dict[Any, Any] = field(default_factory=dict, kw_only=True)
    """The algebra's outcome for each word that it has been given, so that passes can share it."""
    has_cycles: bool = field(default=True, kw_only=True)
    """Whether the network may be a clocked design that has been unrolled."""

    @property
    def assumed_logic(self) -> list[Literal]:
        """The assumed literals that are not of input bits. Only its `examples` can meet those."""
        return [each for each in self.assumed if wire_of(each) >= self.network.input_bits]

    def with_literals(self, case: Case, literals: Sequence[Literal]) -> Case:
        """The case with each of those, and each assumed literal, true."""
        values, known, ones = list(case), 0, 0
        for literal in (*literals, *self.assumed):
            bit = 1 << wire_of(literal)
            known, ones = known | bit, ones | bit if literal >= 0 else ones & ~bit
        for port, (_, width) in enumerate(self.network.inputs if known else ()):
            mask = known & (1 << width) - 1
            values[port] = values[port] & ~mask | ones & mask
            known, ones = known >> width, ones >> width
        return values

    def driver(self, wire: int) -> tuple[CompiledGate, tuple[int, ...]] | None:
        """As the checker has it after the merges. None for an input."""
        network = self.network
        if (literal := self.merged.get(wire)) is None:
            is_driven = wire >= network.input_bits
            return (network.functions[wire], network.pins[wire]) if is_driven else None
        if literal in (network.zero, network.one):
            return compiled("t" if literal == network.one else "nil", 0), ()
        return compiled(0 if literal >= 0 else ("not", 0), 1), (wire_of(literal),)


def network_over(inputs: Sequence[InputWord]) -> Network:
    return Network.with_constants([(word.name, len(word.positions)) for word in inputs])


def netlist_obligation(
    netlist: Netlist, claim: Specification, condition: Specification = 1
) -> Obligation[WordEquation]:
    """Operand 0 is the netlist's one output, which may be empty. The others are its inputs."""
    inputs = [InputWord(name, 0, tuple(range(width))) for name, width in netlist.inputs]
    wires = [netlist.output, *map(netlist.port_wires, range(len(inputs)))]
    words = {number: dict(enumerate(word)) for number, word in enumerate(wires) if word}
    names = ["the output", *(word.name for word in inputs)]
    outputs = [0] if netlist.output else []
    goal = WordEquation(*sides_of(claim, outputs), words, names, outputs, condition, claim)
    return Obligation(Network(netlist), goal, inputs, has_cycles=False)
