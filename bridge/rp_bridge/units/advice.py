"""Tries claims near to a false one, to say what its author may have meant."""

import itertools
import shlex
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rp_bridge.errors import BridgeError, first_few
from rp_bridge.units.trials import MAX_CASES, Trials, influential
from rp_bridge.units.unrolling import unroll
from rp_bridge.verilog.claims import Claim, ClaimOptions, parse_claim
from rp_bridge.verilog.netlist import ClockedNetlist
from rp_bridge.verilog.ports import Port
from rp_bridge.verilog.specification import SLICES, Specification, slices

_SECONDS = 5
_NEAR_CYCLES = 2
_MAX_SIGNED_PORTS = 4
_MAX_CONTROL_BITS = 3
_MAX_LINES = 4


def advise(
    design: ClockedNetlist, ports: Sequence[Port], options: ClaimOptions, claim: Claim
) -> list[str]:
    unrolling = unroll(design, claim)
    trials = Trials(unrolling)
    case = trials.failing_case(claim)
    if case is None:
        return []
    # In the counterexample at hand, what matters may hide behind something else.
    matter = {leaf for c in [case, *trials.cases[-3:]] for leaf in influential(unrolling, claim, c)}
    operands = {claim.operands[number] for _, number, _, _ in slices(claim.right)}
    loose = [leaf for leaf in unrolling.core.leaves if leaf in matter and leaf[:2] not in operands]
    inputs = list(dict.fromkeys(leaf.name for leaf in loose if leaf.cycle is not None))
    registers = [leaf.name for leaf in loose if leaf.cycle is None]

    cures = [text for text, other in _other_signs(claim) if trials.failing_case(other) is None]
    deadline = time.monotonic() + _SECONDS
    named = {port for port, _ in operands}
    for text, variant in _other_options(design, ports, options, inputs, named):
        is_far = abs(variant.latency - options.latency) > _NEAR_CYCLES
        if time.monotonic() > deadline or len(cures) >= (1 if is_far else _MAX_LINES):
            break
        try:
            other = replace(parse_claim(variant, ports)[0], left=claim.left, right=claim.right)
            unrolled = unroll(design, other)
            if all(Trials(unrolled, most=n).failing_case(other) is None for n in (32, MAX_CASES)):
                cures.append(text)
        except BridgeError:  # It contradicts an option, or is too long.
            continue
    lines = [f"Simulation finds no counterexample with {text}." for text in cures[:_MAX_LINES]]
    if inputs:
        lines.append(f"The output depends on inputs that no option fixes: {_listed(inputs)}.")
    if registers:
        lines.append(f"The output depends on how these registers start: {_listed(registers)}.")
    return lines


def _listed(names: list[str]) -> str:
    return ", ".join(first_few(names))


def _other_signs(claim: Claim) -> Iterator[tuple[str, Claim]]:
    numbers = list(dict.fromkeys(part[1] for part in slices(claim.right)))[:_MAX_SIGNED_PORTS]
    for kinds in itertools.product(SLICES, repeat=len(numbers)):
        signs = dict(zip(numbers, kinds, strict=True))
        text = " and ".join(f"{claim.operands[n].port} {kind}" for n, kind in signs.items())
        yield text, replace(claim, right=_with_signs(claim.right, signs))


def _with_signs(spec: Specification, signs: dict[int, str]) -> Specification:
    if isinstance(spec, int):
        return spec
    if spec[0] in SLICES:
        return (signs.get(spec[1], spec[0]), *spec[1:])
    return (spec[0], *(_with_signs(part, signs) for part in spec[1:]))


def _other_options(
    design: ClockedNetlist,
    ports: Sequence[Port],
    options: ClaimOptions,
    inputs: list[str],
    operands: set[str],
) -> Iterator[tuple[str, ClaimOptions]]:
    """The likeliest first."""
    latency = options.latency
    latencies = sorted(range(2 * latency + 41), key=lambda n: abs(n - latency))[1:]
    later = [(f"--latency {n}", replace(options, latency=n)) for n in latencies if design.registers]
    yield from later[: 2 * _NEAR_CYCLES]
    unsteady = [name for name in inputs if name in operands]
    if unsteady:
        text = " ".join(f"--hold {shlex.quote(name)}" for name in unsteady)
        yield text, replace(options, hold=(*options.hold, *(f"\\{name}" for name in unsteady)))
    for port in ports:
        if port.name in inputs and port.name not in operands:
            width = len(port.indices)
            for value in range(1 << width if width <= _MAX_CONTROL_BITS else 1):
                text, setting = shlex.quote(f"{port.name} = {value}"), f"\\{port.name} = {value}"
                yield f"--assume {text}", replace(options, assume=(*options.assume, setting))
                if width == 1 and design.registers and not options.reset:
                    yield f"--reset {text}", replace(options, reset=(*options.reset, setting))
    yield from later[2 * _NEAR_CYCLES :]
