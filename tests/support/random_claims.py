"""Random texts of the claim language, each with a meaning that shares no code with the product."""

import itertools
from fractions import Fraction

from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.ports import Port

WIDTHS = {"a": 3, "b": 3, "c": 2}
OUTPUT_WIDTH = 5
PORTS = [Port(name, "input", range(width)) for name, width in WIDTHS.items()]
PORTS.append(Port("r", "output", range(OUTPUT_WIDTH)))
ALL_INPUTS = [
    dict(zip(WIDTHS, reversed(values), strict=True))
    for values in itertools.product(*(range(1 << width) for width in reversed(WIDTHS.values())))
]


def quotient(x, y):
    return int(Fraction(x, y)) if y else 0


def shifted(x, count):
    return int(x * Fraction(2) ** count // 1)


BINARY = {
    "+": lambda x, y: x + y,
    "-": lambda x, y: x - y,
    "*": lambda x, y: x * y,
    "/": quotient,
    "%": lambda x, y: x - y * quotient(x, y),
    "&": lambda x, y: x & y,
    "|": lambda x, y: x | y,
    "^": lambda x, y: x ^ y,
    "<": lambda x, y: x < y,
    "<=": lambda x, y: x <= y,
    ">": lambda x, y: x > y,
    ">=": lambda x, y: x >= y,
    "==": lambda x, y: x == y,
    "!=": lambda x, y: x != y,
    "&&": lambda x, y: bool(x and y),
    "||": lambda x, y: bool(x or y),
}
UNARY = {"-": lambda x: -x, "~": lambda x: -1 - x, "!": lambda x: not x}


def with_sign(bits, width):
    return bits - (1 << width) * (bits >= 1 << width - 1)


def random_expression(pick, depth):
    """Its text, and a function of the inputs."""
    if not depth or pick.random() < 0.1:
        name, number = pick.choice(list(WIDTHS)), pick.randint(0, 9)
        return pick.choice(
            [
                *[(name, lambda v: v[name])] * 3,
                (f"signed({name})", lambda v: with_sign(v[name], WIDTHS[name])),
                (f"{name}[1]", lambda v: v[name] >> 1 & 1),
                (f"{{{name}, c}}", lambda v: 4 * v[name] + v["c"]),
                (str(number), lambda v: number),
            ]
        )
    (x, f), (y, g), (z, h) = (random_expression(pick, depth - 1) for _ in range(3))
    (count, n), low, width = random_expression(pick, 0), pick.randrange(4), pick.randint(1, 4)
    binary, unary, cut = (
        pick.choice(list(BINARY)),
        pick.choice(list(UNARY)),
        f"({x})[{low + width - 1}:{low}]",
    )
    return pick.choice(
        [
            *[(f"({x} {binary} {y})", lambda v: int(BINARY[binary](f(v), g(v))))] * 10,
            (f"({unary}{x})", lambda v: int(UNARY[unary](f(v)))),
            (f"({x} ? {y} : {z})", lambda v: g(v) if f(v) else h(v)),
            (f"({x} << {count})", lambda v: shifted(f(v), n(v))),
            (f"({x} >> {count})", lambda v: shifted(f(v), -n(v))),
            (f"min({x}, {y})", lambda v: min(f(v), g(v))),
            (f"max({x}, {y})", lambda v: max(f(v), g(v))),
            (cut, lambda v: (f(v) >> low) % (1 << width)),
            (f"signed({cut})", lambda v: with_sign((f(v) >> low) % (1 << width), width)),
        ]
    )


def table_design(rows):
    """A tree of multiplexers whose output `r` has those values, in the order of ALL_INPUTS."""
    netlist = Netlist(list(WIDTHS.items()))

    def tree(bits):
        if len(set(bits)) == 1:
            return netlist.add("one" if bits[0] else "zero")
        half = len(bits) // 2
        return netlist.add("mux", tree(bits[:half]), tree(bits[half:]), half.bit_length() - 1)

    netlist.outputs = {"r": [tree([row >> n & 1 for row in rows]) for n in range(OUTPUT_WIDTH)]}
    return netlist
