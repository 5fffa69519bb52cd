"""Chooses a control bit to split on, such as an opcode's, which may make the datapath plain."""

from typing import NamedTuple

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import Operation, Specification, parts
from rp_bridge.hardware.network.live import LiveLogic, live_logic
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.passes.words.blasting import is_product
from rp_bridge.hardware.search import Search, Stopped


class CaseSplit(NamedTuple):
    """Into one obligation for each value of the wire."""

    wire: int


def _data(spec: Specification) -> list[Specification]:
    """The operands of its products, without the tests that choose among them."""
    pending = [operand for part in parts(spec) if is_product(part) for operand in part[1:]]
    found: dict[Specification, None] = {}
    while pending:
        if isinstance(part := pending.pop(), Operation) and part not in found:
            found[part] = None
            pending += part.operands[part[0] == "if" :]
    return [part for part in found if isinstance(part, Operation) and not part.operands]


def tested_bits(goal: WordEquation) -> set[int]:
    return set(goal.wires(*(part[1] for part in parts(goal.claim) if part[0] == "if")))


def control_bits(obligation: Obligation[WordEquation], logic: LiveLogic | None = None) -> set[int]:
    goal, (view, live) = obligation.goal, logic or live_logic(obligation)
    free = live.difference(obligation.merged, goal.wires(*_data(goal.claim)))
    words = [free.intersection(view.port_wires(n)) for n in range(len(view.inputs))]
    tested = tested_bits(goal)
    words += [word & tested for word in words]
    return {wire for word in words if len(word) <= budgets.CONTROL_WORD_BITS for wire in word}


def choose_split(obligation: Obligation[WordEquation], search: Search) -> CaseSplit:
    """First a bit that the claim tests, and then one on which the most logic depends."""
    logic, tested = live_logic(obligation), tested_bits(obligation.goal)
    if not (candidates := control_bits(obligation, logic)):
        raise Stopped("no control bit is left to split on")

    def rank(wire: int) -> tuple[bool, int, int]:
        search.tick()
        return wire in tested, len(logic.view.above([wire], logic.wires)), wire

    return CaseSplit(max(candidates, key=rank))
