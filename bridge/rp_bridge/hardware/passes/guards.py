"""Splits on whether the claim uses a product, if only then does the design have its operands.

A design may give an infinity no hidden bit, say, since it then ignores the product.
"""

from rp_bridge.hardware.design.specification import SLICES, Operation, parts
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.passes.cases import CaseSplit
from rp_bridge.hardware.passes.words.blasting import Blaster, is_product
from rp_bridge.hardware.passes.words.factors import Sighting, factor_words
from rp_bridge.hardware.passes.words.uses import uses
from rp_bridge.hardware.search import Search, Stopped


def computed_products(obligation: Obligation[WordEquation]) -> list[Operation]:
    """Those with an operand that is more than a sum of slices."""
    return [
        product
        for product in filter(is_product, parts(obligation.goal.claim))
        if any(word[0] not in SLICES for word in factor_words(product))
    ]


def choose_guard(obligation: Obligation[WordEquation], search: Search) -> CaseSplit:
    sighting, guards = Sighting(obligation), uses(obligation.goal.claim)
    for product in computed_products(obligation):
        factors, guard = list(factor_words(product)), guards[product]
        if guard != 1 and not sighting.missing(factors, guard):
            if sighting.missing([product, *factors], guard) < sighting.missing([product, *factors]):
                return CaseSplit(Blaster(obligation, search).exact(guard).row[0])
    raise Stopped("no guard makes the operands of a product those of the design")
