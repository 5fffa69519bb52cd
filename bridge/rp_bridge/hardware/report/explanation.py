"""Says which pass stopped where, which bits are in doubt, and what to try."""

import contextlib
from dataclasses import replace

from rp_bridge.errors import first_few
from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.obligation import Obligation, WordEquation
from rp_bridge.hardware.prove import SCHEDULE, prove
from rp_bridge.hardware.report.advice import other_inputs
from rp_bridge.hardware.report.counterexample import bit_ranges
from rp_bridge.hardware.search import Search, Stopped


def explain_stop(stop: Stopped, obligation: Obligation[WordEquation], search: Search) -> str:
    lines = ["No counterexample was found, but no proof either.", *stop.lines()]
    lines += [_bits_in_doubt(obligation, search)] if obligation.goal.width > 1 else []
    tries = []
    if others := other_inputs(obligation):
        is_timed = any(word.cycle for word in obligation.inputs)
        names = [
            w.name + (" at the start" if w.cycle is None else f" in cycle {w.cycle}" * is_timed)
            for w in others
        ]
        named = ", ".join(first_few(names))
        lines.append(f"Apart from the operands, the output may depend on: {named}.")
        tries.append("an assumption that fixes those")
    if stop.budget:
        tries.append(f"--effort {10 * search.effort:g} (in ACL2, :effort)")
    tries.append("a claim about a part of the design")
    return "\n".join([*lines, f"Try {', or '.join(tries)}."])


def _bits_in_doubt(obligation: Obligation[WordEquation], search: Search) -> str:
    """Bisects for the most low bits that have a proof."""
    width = obligation.goal.width
    good, bad = 0, width
    hurried = Search(search.effort, check_limits=search.tick)
    hurried.shares[budgets.SUBSTITUTED_TERMS] = budgets.NARROWING_SHARE
    provers = [each for each in SCHEDULE if not each.only_refutes]
    with contextlib.suppress(Stopped), search.timed(budgets.NARROWING_SECONDS):
        with search.running("bits in doubt", "tries"):
            while good + 1 < bad:
                search.tick(1)
                goal = obligation.goal._replace(width=(good + bad) // 2, stated=None)
                try:
                    prove(replace(obligation, goal=goal), hurried, lambda _: None, provers)
                    good = goal.width
                except Stopped:
                    bad = goal.width
    text = f"In doubt: output {bit_ranges((1 << width) - (1 << good))}."
    return f"{text} The search found nothing wrong below bit {good}." if good else text
