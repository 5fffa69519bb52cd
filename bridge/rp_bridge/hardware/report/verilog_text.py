"""A specification in Verilog, for a testbench."""

from collections.abc import Iterator, Mapping, Sequence

from rp_bridge.hardware.design.floats import FLOAT_OPERATORS
from rp_bridge.hardware.design.specification import (
    SLICES,
    Operation,
    Specification,
    exact_width,
    parts,
    value,
)

_FORMS = {
    "+": "{0} + {1}",
    "*": "{0} * {1}",
    "-": "-{0}",
    "not": "~{0}",
    "and": "{0} & {1}",
    "or": "{0} | {1}",
    "xor": "{0} ^ {1}",
    "<": "{0} < {1}",
    "=": "{0} == {1}",
    "if": "{0} != 0 ? {1} : {2}",
    "min": "{0} < {1} ? {0} : {1}",
    "max": "{0} > {1} ? {0} : {1}",
    ">>": "{0} >>> {1}",
    "left": "{1} < 0 ? {0} >>> -{1} : {0} << {1}",
    "right": "{1} < 0 ? {0} << -{1} : {0} >>> {1}",
    "truncate": "{1} == 0 ? 0 : {0} / {1}",
    "rem": "{1} == 0 ? {0} : {0} % {1}",
}


def expression_wires(
    name: str, spec: Specification, width: int, values: Sequence[int], signals: Mapping[int, str]
) -> Iterator[str]:
    """Declares the name as its low bits. A port has a value, and it may have a signal to use."""
    used = parts(spec)
    # One signed width for all, so that Verilog loses no bit and no sign.
    items = [item for part in used for item in (part, *part[1:])]
    size = 1 + max([width, *(exact_width(item)[0] for item in items)])
    wires: dict[Specification, str] = {part: f"{name}_part{n}" for n, part in enumerate(used)}

    def text(item: Specification) -> str:
        return f"{size}'sh{item % (1 << size):x}" if isinstance(item, int) else wires[item]

    def driver(part: Operation) -> str:
        if part[0] in _FORMS:
            return _FORMS[part[0]].format(*map(text, part[1:]))
        if part[0] in FLOAT_OPERATORS or part[0] in SLICES and part[1] not in signals:
            return text(value(part, values))
        if part[0] in SLICES:
            bits = f"{signals[part[1]]}[{part[2] + part[3] - 1}:{part[2]}]"
        else:
            bits = f"{text(part[1])}[{part[2] - 1}:0]"
        return f"$signed({bits})" if part[0] in ("signed", "ext") else bits

    yield from (f"  wire signed [{size - 1}:0] {wires[part]} = {driver(part)};" for part in used)
    yield f"  wire [{width - 1}:0] {name} = {text(spec)};"
