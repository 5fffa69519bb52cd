"""Splits on whether the claim uses a product, if only then does the design have its operands.

An infinity may get no hidden bit, say, and a zero may get one, if their products are ignored.
"""

from rp_bridge.hardware.design.specification import SLICES, Operation, parts
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.passes.cases import CaseSplit
from rp_bridge.hardware.passes.words.blasting import Blaster, is_product
from rp_bridge.hardware.passes.words.factors import Sighting, factor_words
from rp_bridge.hardware.passes.words.uses import product_guards
from rp_bridge.hardware.search import Search, Stopped


def computed_products(obligation: Obligation[WordEquation]) -> list[Operation]:
    """Those with an operand that is more than a sum of slices."""
    return [
        product
        for product in filter(is_product, parts(obligation.goal.claim))
        if any(word[0] not in SLICES for word in factor_words(product))
    ]


def choose_guard(obligation: Obligation[WordEquation], search: Search) -> CaseSplit:
    sighting = Sighting(obligation)
    for product in computed_products(obligation):
        factors = list(factor_words(product))
        missing = sighting.missing([product, *factors])
        for guard in product_guards(obligation.goal.claim, product) if missing else ():
            if (
                not sighting.missing(factors, guard)
                and sighting.missing([product], guard) < missing
            ):
                return CaseSplit(Blaster(obligation, search).exact(guard).row[0])
    raise Stopped("no guard makes the operands of a product those of the design")
