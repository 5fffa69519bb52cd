"""Puts advice in terms of the command's options, and tries those that change the unrolling."""

import contextlib
import shlex
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rp_bridge.errors import BridgeError
from rp_bridge.hardware import budgets
from rp_bridge.hardware.design.claims import Claim, ClaimOptions
from rp_bridge.hardware.design.settings import reset_length
from rp_bridge.hardware.design.specification import Operation, slices
from rp_bridge.hardware.frontend.translation import Translation, parse_paired_claim
from rp_bridge.hardware.network.handshakes import spelt_out
from rp_bridge.hardware.network.unrolling import unroll
from rp_bridge.hardware.passes.assumptions import ready_to_simulate
from rp_bridge.hardware.report.advice import seems_true
from rp_bridge.hardware.report.diagnosis import Advice
from rp_bridge.hardware.search import Search, Stopped


def advice_on_options(
    design: Translation, options: ClaimOptions, claim: Claim, advice: Advice, seconds: float
) -> list[str]:
    cures, deadline = list(advice.signs), time.process_time() + seconds
    number = next(n for n, each in enumerate(design.claims) if each is claim)
    # The default specification would change with the assumptions.
    options = replace(options, spec=design.equations[number].text)
    for text, variant in _variants(design, options, claim, advice):
        is_far = abs(variant.latency - options.latency) > budgets.NEAR_CYCLES
        if time.process_time() > deadline or len(cures) >= (1 if is_far else budgets.CURES):
            break
        with contextlib.suppress(BridgeError, Stopped):  # It contradicts an option, or is too long.
            other, _ = parse_paired_claim(variant, design.ports, design.pairings[number])
            arrives, other = spelt_out(other)
            if arrives != 1:
                holds = Operation("=", *(("head", side, other.width) for side in other.sides))
                other = replace(other, left=Operation("if", arrives, holds, 0), right=1, width=1)
            obligation = unroll(design.netlist, other).obligation
            cures += [text] * seems_true(ready_to_simulate(obligation, Search()))
    return advice.lines(cures)


def _variants(
    design: Translation, options: ClaimOptions, claim: Claim, advice: Advice
) -> Iterator[tuple[str, ClaimOptions]]:
    """The likeliest first."""
    latency, is_clocked, near = options.latency, design.netlist.registers, 2 * budgets.NEAR_CYCLES
    latencies = sorted(range(2 * latency + 41), key=lambda n: abs(n - latency))[1:]
    later = [(f"--latency {n}", replace(options, latency=n)) for n in latencies if is_clocked]
    yield from later[:near]
    if claim.reference and claim.reference.registers:
        for n in sorted({latency, *range(near + 1)} - {options.reference_latency}):
            yield f"--reference-latency {n}", replace(options, reference_latency=n)
    for length in range(1 - claim.first, 1 - claim.first + near) if advice.registers else ():
        if longer := tuple(f"{reset_length(text)[0]} for {length}" for text in options.reset):
            words = " ".join(f"--reset {shlex.quote(text)}" for text in longer)
            yield words, replace(options, reset=longer)
    operands = {claim.operands[number].port for _, number, _, _ in slices(*claim.sides)}
    if unsteady := [name for name in advice.inputs if name in operands]:
        text = " ".join(f"--hold {shlex.quote(name)}" for name in unsteady)
        yield text, replace(options, hold=(*options.hold, *(f"\\{name}" for name in unsteady)))
    resets = [(name, bit) for name in advice.inputs if name not in operands for bit in (0, 1)]
    for option, settings in (("assume", advice.settings), ("reset", resets)):
        for name, value in (
            settings if option == "assume" or is_clocked and not options.reset else ()
        ):
            given: Any = {option: (*getattr(options, option), f"\\{name} = {value}")}
            yield f"--{option} {shlex.quote(f'{name} = {value}')}", replace(options, **given)
    yield from later[near:]
