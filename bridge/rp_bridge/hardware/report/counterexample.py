"""The text of a counterexample."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from rp_bridge.errors import first_few
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.floats import Format
from rp_bridge.hardware.design.netlist import REFERENCE_UNKNOWN_PORT, UNKNOWN_PORT, Netlist
from rp_bridge.hardware.design.specification import (
    SLICES,
    Operation,
    Specification,
    parts,
    slices,
    value,
)
from rp_bridge.hardware.network.obligation import InputWord, Obligation, WordEquation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.network.trials import Trials, influential
from rp_bridge.hardware.network.unrolling import designs_of, joint_frame
from rp_bridge.hardware.report.diagnosis import Trace
from rp_bridge.hardware.report.traces import operand_values


class Refuted(Exception):
    """ACL2 has confirmed a counterexample."""

    def __init__(self, lines: Sequence[str], trace: Trace | None = None) -> None:
        super().__init__("\n".join(["Counterexample, confirmed in ACL2:", *lines]))
        self.trace = trace


def bit_ranges(mask: int) -> str:
    ranges = []
    for is_set, run in itertools.groupby(range(mask.bit_length()), lambda bit: mask >> bit & 1):
        low, *rest = run
        if is_set:
            ranges.append(f"{low} to {rest[-1]}" if rest else str(low))
    shown = ", ".join(first_few(ranges))
    return f"bits {shown}" if mask.bit_count() > 1 else f"bit {shown}"


def value_lines(named: Sequence[tuple[str, int]], trace: Trace) -> list[str]:
    """Those values, and then the two sides."""
    named = [*named, ("expected", trace.expected), ("actual", trace.actual)]
    width = max(len(name) for name, _ in named)
    lines = [f"  {name:{width}} = {bits:#x}" for name, bits in named]
    return [*lines, f"The output differs in {bit_ranges(trace.expected ^ trace.actual)}."]


def float_lines(
    floats: Mapping[Specification, tuple[str, Format]], goal: WordEquation, ports: Sequence[int]
) -> list[str]:
    """Each floating-point number field by field. It has a name to use unless it is a port."""
    if goal.right in floats:
        form = floats[goal.right][1]
        floats = {**floats, goal.right: ("expected", form), goal.left: ("actual", form)}
    rows = []
    for spec, (name, form) in floats.items():
        if isinstance(spec, Operation) and spec[0] in SLICES and name != "actual":
            name = goal.names[spec[1]] + f"[{spec[2] + spec[3] - 1}:{spec[2]}]" * bool(spec[2])
        rows.append((name, *form.fields(value(spec, ports))))
    width = max((len(name) for name, *_ in rows), default=0)
    lines = [f"  {n:{width}} = sign {s}, exponent {e:#x}, fraction {f:#x}" for n, s, e, f in rows]
    return ["In floating point:", *lines] if lines else []


def simplified(obligation: Obligation[WordEquation], case: Case) -> tuple[Case, list[InputWord]]:
    """The case with 0 for what does not matter, and the inputs that do."""
    network, goal = obligation.network, obligation.goal
    assumed, found = network.cone(goal.wires(goal.condition)), set(influential(obligation, case))
    matter = [
        word
        for number, word in enumerate(obligation.inputs)
        if word in found or not assumed.isdisjoint(network.port_wires(number))
    ]
    plain = [bits * (word in matter) for word, bits in zip(obligation.inputs, case, strict=True)]
    if Trials(obligation, [plain]).failing(obligation.goal):
        return plain, matter
    return case, list(obligation.inputs)


def cycle_lines(
    design: Netlist, claim: Claim, trace: Trace, matter: Sequence[InputWord]
) -> list[str]:
    """Leaves out inputs that nothing reads, such as the clock, and folds cycles that are alike."""
    frame, designs = joint_frame(design, claim), designs_of(design, claim).values()
    read = {port for each in designs for port in _inputs_read(each)}
    read -= {UNKNOWN_PORT, REFERENCE_UNKNOWN_PORT}
    read.update(word.name for word in matter if word.cycle is not None)
    shown = [(number, port) for number, (port, _) in enumerate(frame.inputs) if port in read]
    state = [_register_text(frame, word, trace.start) for word in matter if word.cycle is None]
    lines = [f"  at the start: {', '.join(state)}"] * bool(state)
    texts = [", ".join(f"{port} = {row[n]:#x}" for n, port in shown) for row in trace.cycles]
    lines += [f"  {span}: {text}" for span, text in _spans(dict(enumerate(texts, claim.first)))]
    lines += _output_lines(design, claim, trace)
    return lines + (value_lines([], trace) if claim.is_modular else ["The claim is false."])


def _inputs_read(design: Netlist) -> Iterator[str]:
    read = {pin for _, pins in design.cells for pin in pins}
    read.update(*design.outputs.values(), (wire for _, wire in design.registers))
    return (
        p for n, (p, _) in enumerate(design.inputs) if not read.isdisjoint(design.port_wires(n))
    )


def _spans(texts: dict[int, str]) -> Iterator[tuple[str, str]]:
    """Each run of cycles that have one text."""
    numbered = enumerate(sorted(texts))
    for (_, text), run in itertools.groupby(numbered, lambda x: (x[1] - x[0], texts[x[1]])):
        first, *rest = (cycle for _, cycle in run)
        yield f"cycles {first} to {rest[-1]}" if rest else f"cycle {first}", text


def _output_lines(design: Netlist, claim: Claim, trace: Trace) -> Iterator[str]:
    """An equation's sides are shown anyway, so of one only the outputs that it tests."""
    tests = [part[1] for part in parts(*claim.sides) if part[0] == "if"]
    shown = slices(*tests) if claim.is_modular else slices(claim.left)
    shown = [part for part in shown if claim.operands[part[1]].kind != "input"]
    values = operand_values(design, claim, trace) if shown else []
    words: dict[str, dict[int, str]] = {}
    for _, number, low, width in shown:
        port, cycle, kind = claim.operands[number]
        is_whole = width == len(designs_of(design, claim)[kind].outputs[port])
        name = f"{kind} {port}" + f"[{low + width - 1}:{low}]" * (not is_whole)
        words.setdefault(name, {})[cycle or 0] = f"{values[number] >> low & (1 << width) - 1:#x}"
    for name, texts in words.items():
        is_usual = list(texts) == [claim.last] or name.startswith("reference") and len(texts) == 1
        yield from (f"  {name} = {x}" + f" in {span}" * (not is_usual) for span, x in _spans(texts))


def _register_text(design: Netlist, word: InputWord, start: int) -> str:
    """From the lowest bit that matters to the highest."""
    low, high = word.positions[0], word.positions[-1]
    name = design.registers[high][0]
    if low < high:
        name = f"{name[:-1]}:{design.registers[low][0].removeprefix(word.name)[1:]}"
    return f"{name} = {start >> low & (2 << high - low) - 1:#x}"
