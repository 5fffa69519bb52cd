"""An obligation: a combinational network, assumed literals, and a goal."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import Specification
from rp_bridge.hardware.network.network import Literal, Network, wire_of
from rp_bridge.hardware.network.polynomial import Polynomial
from rp_bridge.hardware.network.simulation import Case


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
    """The sides agree modulo 2^width."""

    left: Specification
    right: Specification
    width: int
    words: dict[int, dict[int, int]]
    """For each operand of the sides, the wire at each position that they read."""
    names: Sequence[str]
    """Of the operands."""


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
    """Of input bits. What a checker folds into constants, the front end has folded already."""
    may_add_cells: bool = False
    """Whether the checker takes a word-level proof, with cells of its own."""
    suspects: Sequence[Suspect] = field(default=(), kw_only=True)
    """What a pass that stopped has left for a later one to refute."""

    def as_assumed(self, case: Case) -> Case:
        """The case with each assumed literal true."""
        values, start = list(case), 0
        for port, (_, width) in enumerate(self.network.inputs if self.assumed else ()):
            for literal in self.assumed:
                if 0 <= (place := wire_of(literal) - start) < width:
                    values[port] = values[port] & ~(1 << place) | (literal >= 0) << place
            start += width
        return values


def network_over(inputs: Sequence[InputWord]) -> Network:
    return Network.with_constants([(word.name, len(word.positions)) for word in inputs])


def output_obligation(netlist: Netlist, spec: Specification) -> Obligation[WordEquation]:
    """That the netlist's one output is the specification, which is over its inputs."""
    inputs = [InputWord(name, 0, tuple(range(width))) for name, width in netlist.inputs]
    wires = [*map(netlist.port_wires, range(len(inputs))), netlist.output]
    words = {number: dict(enumerate(word)) for number, word in enumerate(wires)}
    output, names = ("unsigned", len(inputs), 0, len(netlist.output)), [w.name for w in inputs]
    goal = WordEquation(output, spec, len(netlist.output), words, [*names, "the output"])
    return Obligation(Network(netlist), goal, inputs)
