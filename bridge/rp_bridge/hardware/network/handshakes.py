"""Spells out `--when` cycle by cycle, as the macros of acl2_books/lib/unit/clocked.lisp do."""

from dataclasses import replace
from functools import partial

from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.specification import Operation, Specification, with_slices


def spelt_out(claim: Claim) -> tuple[Specification, Claim]:
    """That the awaited cycle comes, and the rest of the claim. Each operand then has a cycle."""
    if claim.when is None:
        return 1, claim
    test, last = claim.when
    numbers = {operand: number for number, operand in enumerate(claim.operands)}

    def in_cycle(cycle: int, part: Operation) -> Operation:
        if (operand := claim.operands[part[1]]).cycle is not None:
            return part
        number = numbers.setdefault(operand._replace(cycle=cycle), len(numbers))
        return Operation(part[0], number, *part[2:])

    tests = {c: with_slices(test, partial(in_cycle, c)) for c in range(last, 0, -1)}

    def in_first_cycle(part: Operation) -> Operation:
        value = in_cycle(last, part)
        for cycle in range(last - 1, 0, -1) if value is not part else ():
            value = Operation("if", tests[cycle], in_cycle(cycle, part), value)
        return value

    arrives: Specification = 0
    for each in tests.values():
        arrives = Operation("if", each, 1, arrives)
    left, right = (with_slices(side, in_first_cycle) for side in claim.sides)
    return arrives, replace(claim, left=left, right=right, operands=list(numbers), when=None)
