"""Says what is wrong with a design: a counterexample, or else the output bits in doubt."""

import itertools
import random
import time
from collections.abc import Sequence
from dataclasses import dataclass

from rp_bridge.errors import first_few
from rp_bridge.multiplier.circuit import Circuit
from rp_bridge.multiplier.failure import NoWitness
from rp_bridge.multiplier.search import find_witness
from rp_bridge.verilog import specification
from rp_bridge.verilog.specification import Specification

_EXHAUSTIVE_BITS = 14
_NARROWING_SECONDS = 20
_NARROWING_EFFORT = 0.1


@dataclass
class Counterexample:
    inputs: list[int]
    expected: int
    actual: int

    def lines(self, ports: Sequence[tuple[str, int]]) -> list[str]:
        named = [(name, value) for (name, _), value in zip(ports, self.inputs, strict=True)]
        named += [("expected", self.expected), ("actual", self.actual)]
        width = max(len(name) for name, _ in named)
        lines = [f"  {name:{width}} = {value:#x}" for name, value in named]
        return [*lines, f"The output differs in {bit_ranges(self.expected ^ self.actual)}."]


def bit_ranges(mask: int) -> str:
    ranges = []
    for is_set, run in itertools.groupby(range(mask.bit_length()), lambda bit: mask >> bit & 1):
        low, *rest = run
        if is_set:
            ranges.append(f"{low} to {rest[-1]}" if rest else str(low))
    shown = ", ".join(first_few(ranges))
    return f"bits {shown}" if mask.bit_count() > 1 else f"bit {shown}"


def _corners(width: int) -> list[int]:
    ones = (1 << width) - 1
    return [0, ones, 1, 1 << width - 1, ones >> 1, ones // 3, ones ^ ones // 3, ones - 1]


def random_value(width: int, generator: random.Random) -> int:
    first, second, third = (generator.getrandbits(width) for _ in range(3))
    low, high = sorted(generator.randint(0, width) for _ in range(2))
    run = (1 << high) - (1 << low)
    special = [first & second & third, first | second | third, run, run ^ (1 << width) - 1]
    return generator.choice([*[first] * 4, *special, generator.choice(_corners(width))])


def sample_cases(widths: Sequence[int], count: int) -> list[Sequence[int]]:
    if sum(widths) <= _EXHAUSTIVE_BITS:
        return list(itertools.product(*(range(1 << width) for width in widths)))
    generator = random.Random(0)
    corners = [_corners(width) for width in widths]
    cases: list[Sequence[int]] = list(zip(*corners, strict=True))
    cases += itertools.islice(itertools.product(*corners), count // 4)
    while len(cases) < count:
        cases.append([random_value(width, generator) for width in widths])
    return cases


def find_counterexample(
    circuit: Circuit, spec: Specification, cases: Sequence[Sequence[int]] = ()
) -> Counterexample | None:
    """Among the cases, or else among corner cases and random ones."""
    netlist = circuit.netlist
    # Every wire holds a bit for each case.
    count = max(128, min(4096, 2**27 // len(circuit)))
    cases = cases or sample_cases([width for _, width in netlist.inputs], count)
    for case, actual in zip(cases, circuit.outputs(cases), strict=True):
        expected = specification.value(spec, case) % (1 << len(netlist.output))
        if expected != actual:
            return Counterexample(list(case), expected, actual)
    return None


def bits_in_doubt(circuit: Circuit, spec: Specification) -> str:
    """Looks for the most low bits that have a witness, for a limited time."""
    width = len(circuit.netlist.output)
    good, bad = 0, width
    deadline = time.monotonic() + _NARROWING_SECONDS
    while good + 1 < bad and time.monotonic() < deadline:
        middle = (good + bad) // 2
        try:
            find_witness(circuit, spec, middle, _NARROWING_EFFORT)
            good = middle
        except NoWitness:
            bad = middle
    text = f"In doubt: output {bit_ranges((1 << width) - (1 << good))}."
    return f"{text} The search found nothing wrong below bit {good}." if good else text
