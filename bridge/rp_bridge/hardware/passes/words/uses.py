"""When the value of a claim depends on each of its parts, as far as its choices show."""

from collections.abc import Sequence

from rp_bridge.hardware.design.expressions import negation, truth
from rp_bridge.hardware.design.floats import FLOAT_OPERATORS
from rp_bridge.hardware.design.specification import Operation, Specification, conjunction, parts
from rp_bridge.hardware.passes.words.blasting import is_product


def uses(claim: Specification) -> dict[Operation, Specification]:
    """For each part, when the claim looks at it. A test with a product is left undecided."""
    used, hard = parts(claim), set[Specification]()
    for part in used:
        is_costly = is_product(part) or part[0] in FLOAT_OPERATORS
        hard.update([part] * (is_costly or not hard.isdisjoint(part.operands)))
    reasons: dict[Specification, list[Specification]] = {claim: [1]}
    found = {}
    for part in reversed(used):
        matters = found[part] = either(reasons[part])
        guards: list[Specification] = [1] * len(part.operands)
        if part[0] == "if":
            _, test, then, otherwise = part
            if test not in hard:
                guards[1:] = truth(test), negation(test)
            if part.is_truth and hard.isdisjoint([then, otherwise]):
                guards[0] = negation(Operation("=", then, otherwise))
        for operand, guard in zip(part.operands, guards, strict=True):
            reasons.setdefault(operand, []).append(both(matters, guard))
    return found


def product_guards(claim: Specification, product: Operation) -> list[Specification]:
    """That the claim uses it; and that it is not 0 either."""
    is_used = uses(claim).get(product, 1)
    return [is_used, both(is_used, conjunction(list(map(truth, product.operands))))]


def both(x: Specification, y: Specification) -> Specification:
    return conjunction([each for each in (x, y) if each != 1])


def either(truths: Sequence[Specification]) -> Specification:
    if 1 in truths or len(set(truths)) == 1:
        return 1 if 1 in truths else truths[0]
    return negation(conjunction(list(map(negation, truths))))
