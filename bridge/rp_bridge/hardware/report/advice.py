"""Tries obligations near to a false one, to say what its author may have meant."""

import contextlib
import itertools
from collections.abc import Iterator
from dataclasses import replace

from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.specification import (
    SLICES,
    Operation,
    Specification,
    slices,
    with_slices,
)
from rp_bridge.hardware.network.network import Literal
from rp_bridge.hardware.network.obligation import InputWord, Obligation, WordEquation
from rp_bridge.hardware.network.trials import Trials, influential
from rp_bridge.hardware.passes.assumptions import ready_to_simulate
from rp_bridge.hardware.report.diagnosis import Advice
from rp_bridge.hardware.search import Search, Stopped


def advise(obligation: Obligation[WordEquation], search: Search) -> Advice:
    """As much as is found within the budget."""
    advice = Advice()
    with contextlib.suppress(Stopped), search.timed(budgets.ADVICE_SECONDS):
        with search.running("advice"):
            _gather(advice, ready_to_simulate(obligation, search), search)
    return advice


def _gather(advice: Advice, obligation: Obligation[WordEquation], search: Search) -> None:
    trials = Trials(obligation)
    if not (failing := trials.failing(obligation.goal)):
        return
    for text, goal in _other_signs(obligation.goal):
        advice.signs += [] if trials.failing(goal) else [text]
    if not (others := other_inputs(obligation)):
        return
    # In the counterexample at hand, what matters may hide behind something else.
    matter = {w for case in [failing[0], *trials.cases[-3:]] for w in influential(obligation, case)}
    loose = [word for word in others if word in matter]
    advice.registers = [word.name for word in loose if word.cycle is None]
    advice.inputs = list(dict.fromkeys(word.name for word in loose if word.cycle is not None))
    operands = {word.name for word in obligation.inputs if word not in others}
    for name in (name for name in advice.inputs if name not in operands):
        for value, literals in _settings(obligation, name):
            search.tick()
            if seems_true(replace(obligation, assumed=[*obligation.assumed, *literals])):
                advice.settings.append((name, value))


def seems_true(obligation: Obligation[WordEquation]) -> bool:
    """Most guesses fail at once, so a few cases come first."""
    for count in (budgets.FILLINGS, budgets.SIMULATED_CASES.size):
        if (trials := Trials(obligation, most=count)).failing(obligation.goal):
            return False
    return any(trials.meet_condition)


def other_inputs(obligation: Obligation[WordEquation]) -> list[InputWord]:
    """Those that the claim and its condition do not read."""
    network, goal = obligation.network, obligation.goal
    read = network.cone(w for n in _operands(goal, goal.condition) for w in goal.words[n].values())
    return [w for n, w in enumerate(obligation.inputs) if read.isdisjoint(network.port_wires(n))]


def _operands(goal: WordEquation, *others: Specification) -> list[int]:
    numbers = dict.fromkeys(part[1] for part in slices(goal.left, goal.right, *others))
    return [number for number in numbers if number not in goal.outputs]


def _settings(
    obligation: Obligation[WordEquation], name: str
) -> Iterator[tuple[int, list[Literal]]]:
    """Values for an input in all cycles: each if it is narrow, and else 0."""
    words = [
        (n, w) for n, w in enumerate(obligation.inputs) if w.name == name and w.cycle is not None
    ]
    bits = [
        p for n, w in words for p in zip(obligation.network.port_wires(n), w.positions, strict=True)
    ]
    free = words[0][1]._replace(positions=tuple(sorted({position for _, position in bits})))
    count = len(free.positions)
    for value in map(free.in_port, range(1 << count if count <= budgets.CONTROL_PORT_BITS else 1)):
        yield value, [wire if value >> position & 1 else ~wire for wire, position in bits]


def _other_signs(goal: WordEquation) -> Iterator[tuple[str, WordEquation]]:
    numbers = _operands(goal)[: budgets.SIGNED_PORTS]
    for kinds in itertools.product(SLICES, repeat=len(numbers)):
        signs = dict(zip(numbers, kinds, strict=True))
        text = " and ".join(f"{goal.names[number]} {kind}" for number, kind in signs.items())
        yield text, goal._replace(left=_signed(goal.left, signs), right=_signed(goal.right, signs))


def _signed(spec: Specification, signs: dict[int, str]) -> Specification:
    return with_slices(spec, lambda each: Operation(signs.get(each[1], each[0]), *each[1:]))
