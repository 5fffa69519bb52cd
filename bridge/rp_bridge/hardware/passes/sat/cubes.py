"""Cube and conquer: has one solver refute each value of the claim's shift counts in turn.

Two shifters that are built differently are hard to compare. With its count known, each is wiring.
"""

from collections.abc import Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation, parts
from rp_bridge.hardware.passes.sat.solver import CircuitSolver
from rp_bridge.hardware.passes.words.blasting import Blaster
from rp_bridge.hardware.search import Search


def shift_counts(blaster: Blaster) -> list[list[int]]:
    """The wires of each that has been built, highest first. The last shift comes first."""
    shifts = (part for part in parts(blaster.obligation.goal.claim) if part[0] in ("left", "right"))
    counts = dict.fromkeys(part[2] for part in shifts if isinstance(part[2], Operation))
    facts = [blaster.word(count, 1) for count in counts if blaster.has_word(count, 1)]
    words = [[w for w in dict.fromkeys(reversed(x.row)) if w in x.wires] for x in reversed(facts)]
    return [word for word in words if 0 < len(word) <= budgets.COUNT_BITS]


def by_cubes(
    solver: CircuitSolver, counts: Sequence[Sequence[int]], conflicts: int, search: Search
) -> bool | None:
    """Whether the solver's facts can be true. None if a cube takes over so many conflicts."""
    network = solver.network

    def solve(cube: int | None, bits: Sequence[int], later: Sequence[Sequence[int]]) -> bool | None:
        if not (bits or later):
            return solver.can_be_true(cube, conflicts)
        share = budgets.PAIR_CONFLICTS if bits else budgets.CUBE_CONFLICTS
        if (answer := solver.can_be_true(cube, search.limit(share))) is not None:
            return answer
        if not bits:
            bits, *later = later
        for literal in map(network.wire_for, (~bits[0], bits[0])):
            half = literal if cube is None else network.add("and", cube, literal)
            if (answer := solve(half, bits[1:], later)) is not False:
                return answer
        return solver.can_be_true(cube, conflicts)

    return solve(None, (), counts)
