"""Simulates a claim's core on corner cases and random ones."""

import random
from collections.abc import Sequence

from rp_bridge.multiplier.circuit import Circuit, transpose
from rp_bridge.multiplier.diagnosis import random_value, sample_cases
from rp_bridge.units.core import LeafWord
from rp_bridge.units.unrolling import Unrolling
from rp_bridge.verilog import specification
from rp_bridge.verilog.claims import Claim
from rp_bridge.verilog.specification import Specification

MAX_CASES = 4096
_VARIANTS = 24


class Trials:
    """A case has a value for each of the core's leaf words."""

    def __init__(
        self, unrolling: Unrolling, cases: Sequence[Sequence[int]] = (), most: int = MAX_CASES
    ) -> None:
        netlist = unrolling.core.netlist
        circuit = Circuit(netlist)
        widths = [width for _, width in netlist.inputs]
        count = min(most, max(128, min(2**27 // len(circuit), 100_000 // (len(widths) + 1))))
        self.cases = cases or sample_cases(widths, count)
        self.signatures = circuit.run(self.cases)
        """Each wire's values, with a bit for each case."""
        columns = [[0] * len(self.cases)] * (max(unrolling.words) + 1)
        for number, word in unrolling.words.items():
            rows = [self.signatures[word[n]] if n in word else 0 for n in range(max(word) + 1)]
            columns[number] = transpose(rows, len(self.cases))
        self._operands = list(zip(*columns, strict=True))

    def values(self, spec: Specification, width: int) -> list[int]:
        mask = (1 << width) - 1
        return [specification.value(spec, operands) & mask for operands in self._operands]

    def failing_case(self, claim: Claim) -> Sequence[int] | None:
        sides = (self.values(side, claim.width) for side in (claim.left, claim.right))
        rows = zip(self.cases, *sides, strict=True)
        return next((case for case, left, right in rows if left != right), None)


def influential(unrolling: Unrolling, claim: Claim, case: Sequence[int]) -> list[LeafWord]:
    """The leaf words of which another value alone was seen to change a side of the claim."""
    generator, leaves = random.Random(0), unrolling.core.leaves
    variants = max(2, min(_VARIANTS, MAX_CASES // (len(leaves) + 1)))
    cases = [list(case)]
    for number, leaf in enumerate(leaves):
        width = len(leaf.positions)
        values = [case[number] ^ (1 << width) - 1]
        values += [random_value(width, generator) for _ in range(variants - 1)]
        cases += [[*case[:number], value, *case[number + 1 :]] for value in values]
    trials = Trials(unrolling, cases)
    sides = (trials.values(side, claim.width) for side in (claim.left, claim.right))
    first, *others = zip(*sides, strict=True)
    return [
        leaf
        for number, leaf in enumerate(leaves)
        if set(others[number * variants : (number + 1) * variants]) != {first}
    ]
