"""Generates multipliers, as netlists or as Verilog, for examples, tests and benchmarks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from rp_bridge.hardware.design.gates import Gate, formula
from rp_bridge.hardware.design.netlist import Netlist
from rp_bridge.hardware.design.specification import Operation, Specification

TREES = ("array", "wallace", "dadda", "compressor")
ADDERS = ("ripple", "kogge-stone", "sklansky", "brent-kung", "han-carlson", "select", "conditional")
STYLES = ("cells", "gates", "nand", "mux")

_SUM = ("xor", ("xor", 0, 1), 2)
_CARRY = ("or", ("and", 0, 1), ("and", ("xor", 0, 1), 2))


@dataclass(frozen=True)
class Design:
    """The sum of `products` products of slices of `a` and `b`, and of `c` if it has a width."""

    a_width: int
    b_width: int
    signed: bool = False
    booth: int | None = None
    """The radix: 2 or 4."""
    tree: str = "dadda"
    adder: str = "brent-kung"
    style: str = "cells"
    products: int = 1
    c_width: int = 0
    output_width: int | None = None

    def specification(self) -> Specification:
        kind = "signed" if self.signed else "unsigned"
        a, b = self.a_width, self.b_width
        terms: list[Specification] = [
            Operation("*", (kind, 0, index * a, a), (kind, 1, index * b, b))
            for index in range(self.products)
        ]
        terms += [Operation(kind, 2, 0, self.c_width)] if self.c_width else []
        return reduce(lambda total, term: Operation("+", term, total), reversed(terms))

    def netlist(self) -> Netlist:
        return _Generator(self).build()


class _Generator:
    def __init__(self, design: Design) -> None:
        self._design = design
        ports = [("a", design.a_width * design.products), ("b", design.b_width * design.products)]
        self._netlist = Netlist(ports + [("c", design.c_width)] * bool(design.c_width))
        self._add = self._netlist.add
        if design.style == "cells":
            self._netlist.types["full_adder"] = (_SUM, _CARRY)
            self._netlist.types["half_adder"] = (("xor", 0, 1), ("and", 0, 1))
        self._zero = self._add("zero")
        self._width = design.output_width or design.a_width + design.b_width
        self._columns: list[list[int]] = [[] for _ in range(self._width)]
        self._constant = 0

    def build(self) -> Netlist:
        design, netlist = self._design, self._netlist
        for index in range(design.products):
            a = netlist.port_wires(0)[index * design.a_width :][: design.a_width]
            b = netlist.port_wires(1)[index * design.b_width :][: design.b_width]
            (self._booth_products if design.booth else self._simple_products)(a, b)
        for place, wire in enumerate(netlist.port_wires(2) if design.c_width else ()):
            self._put(place, wire, design.signed and place == design.c_width - 1)
        for place in range(self._width):
            if self._constant >> place & 1:
                self._put(place, self._add("one"))
        while max(map(len, self._columns)) > 2:
            self._reduce_columns()
        x, y = zip(
            *((*column, self._zero, self._zero)[:2] for column in self._columns), strict=True
        )
        netlist.outputs = {"": self._final_sum(x, y)}
        return netlist

    def _put(self, place: int, wire: int, negative: bool = False) -> None:
        if place < self._width:
            self._columns[place].append(self._add("not", wire) if negative else wire)
            self._constant -= negative << place

    def _simple_products(self, a: Sequence[int], b: Sequence[int]) -> None:
        for i, x in enumerate(a):
            for j, y in enumerate(b[: max(0, self._width - i)]):
                negative = self._design.signed and (x == a[-1]) != (y == b[-1])
                self._put(i + j, self._add("and", x, y), negative)

    def _booth_products(self, a: Sequence[int], b: Sequence[int]) -> None:
        add, signed = self._add, self._design.signed
        step = 1 if self._design.booth == 2 else 2
        digits = [self._zero, *a, *[a[-1] if signed else self._zero] * 2]
        row = [self._zero, *b, *[b[-1] if signed else self._zero] * step]
        for i in range(0, len(a) + (not signed), step):
            negative, once = digits[i + step], add("xor", digits[i], digits[i + 1])
            twice = add("and", add("not", once), add("xor", negative, digits[i]))
            for j in range(len(row) - 1):
                bit = add("and", once, row[j + 1])
                if step == 2:
                    bit = add("or", bit, add("and", twice, row[j]))
                self._put(i + j, add("xor", bit, negative), j == len(row) - 2)
            self._put(i, negative)

    def _xor(self, x: int, y: int) -> int:
        add = self._add
        if self._design.style == "nand":
            both = add("nand", x, y)
            return add("nand", add("nand", x, both), add("nand", y, both))
        return add("mux", y, add("not", y), x) if self._design.style == "mux" else add("xor", x, y)

    def _carry(self, x: int, y: int, z: int, differ: int) -> int:
        if self._design.style == "mux":
            return self._add("mux", x, z, differ)
        return self._add("nand", self._add("nand", x, y), self._add("nand", differ, z))

    def _count(self, *bits: int) -> tuple[int, int]:
        """The sum and carry of two or three bits."""
        if self._design.style == "cells":
            wire = self._add("full_adder" if len(bits) == 3 else "half_adder", *bits)
            return wire, wire + 1
        differ = self._xor(*bits[:2])
        if len(bits) == 2:
            return differ, self._add("and", *bits)
        return self._xor(differ, bits[2]), self._carry(bits[0], bits[1], bits[2], differ)

    def _compress(self, w: int, x: int, y: int, z: int, carry_in: int) -> tuple[int, int, int]:
        """A 4-to-2 compressor that is not two full adders."""
        differ = self._xor(w, x)
        odd = self._xor(differ, self._xor(y, z))
        carries = self._add("mux", z, carry_in, odd), self._add("mux", w, y, differ)
        return self._xor(odd, carry_in), *carries

    def _reduce_columns(self) -> None:
        tree, height = self._design.tree, max(map(len, self._columns))
        target = 2
        while target * 3 // 2 < height:
            target = target * 3 // 2
        carries: list[int] = []
        for place, column in enumerate(self._columns):
            done, carries, used = carries, [], 0
            while (left := len(column) - used) > 1:
                excess = left + len(done) - {"dadda": target, "array": height - 1}.get(tree, 0)
                if excess <= 0:
                    break
                if tree == "compressor" and left >= 4:
                    carry_in = done.pop() if used == 0 and done else self._zero
                    total, *out = self._compress(*column[used : used + 4], carry_in)  # type: ignore[call-arg]
                    used += 4
                else:
                    taken = min(3, left, excess + 1)
                    total, *out = self._count(*column[used : used + taken])
                    used += taken
                done.append(total)
                carries += out
            self._columns[place] = done + column[used:] if tree == "array" else column[used:] + done

    def _ripple(self, x: Sequence[int], y: Sequence[int], carry: int) -> list[int]:
        sums = []
        for pair in zip(x, y, strict=True):
            total, carry = self._count(*pair, carry)
            sums.append(total)
        return [*sums, carry]

    def _choose(self, low: list[int], high: Sequence[list[int]]) -> list[int]:
        """Each list of sums ends in a carry. `high` has one list for each value of `low`'s."""
        return low[:-1] + [self._add("mux", *pair, low[-1]) for pair in zip(*high, strict=True)]

    def _conditional(self, x: Sequence[int], y: Sequence[int]) -> list[list[int]]:
        if len(x) == 1:
            kinds = (("xor", "and"), ("xnor", "or"))
            return [[self._add(kind, x[0], y[0]) for kind in pair] for pair in kinds]
        half = len(x) // 2
        high = self._conditional(x[half:], y[half:])
        return [self._choose(low, high) for low in self._conditional(x[:half], y[:half])]

    def _final_sum(self, x: Sequence[int], y: Sequence[int]) -> list[int]:
        add, adder = self._add, self._design.adder
        if adder == "ripple":
            return self._ripple(x, y, self._zero)[:-1]
        if adder == "conditional":
            return self._conditional(x, y)[0][:-1]
        if adder == "select":
            sums = [self._zero]
            for start in range(0, len(x), 4):
                block = x[start : start + 4], y[start : start + 4]
                both = [self._ripple(*block, carry) for carry in (self._zero, add("one"))]
                sums = self._choose(sums, both)
            return sums[:-1]
        differ = [self._xor(*pair) for pair in zip(x, y, strict=True)]
        passes, makes = list(differ), [add("and", *pair) for pair in zip(x, y, strict=True)]
        for high, low in _PREFIX_NETWORKS[adder](len(x) - 1):
            makes[high] = add("or", makes[high], add("and", passes[high], makes[low]))
            passes[high] = add("and", passes[high], passes[low])
        return [differ[0], *map(self._xor, differ[1:], makes)]


def _spans(width: int) -> list[int]:
    return [1 << level for level in range(max(width - 1, 0).bit_length())]


def _kogge_stone(width: int) -> Iterator[tuple[int, int]]:
    for span in _spans(width):
        yield from ((high, high - span) for high in reversed(range(span, width)))


def _sklansky(width: int) -> Iterator[tuple[int, int]]:
    for span in _spans(width):
        yield from ((high, (high & -span) - 1) for high in range(width) if high & span)


def _brent_kung(width: int) -> Iterator[tuple[int, int]]:
    for span in _spans(width):
        yield from ((high, high - span) for high in range(2 * span - 1, width, 2 * span))
    for span in reversed(_spans(width)):
        yield from ((high, high - span) for high in range(3 * span - 1, width, 2 * span))


def _han_carlson(width: int) -> Iterator[tuple[int, int]]:
    yield from ((high, low) for high, low in _kogge_stone(width) if high % 2)
    yield from ((high, high - 1) for high in range(2, width, 2))


_PREFIX_NETWORKS: dict[str, Callable[[int], Iterator[tuple[int, int]]]] = {
    "kogge-stone": _kogge_stone,
    "sklansky": _sklansky,
    "brent-kung": _brent_kung,
    "han-carlson": _han_carlson,
}


def verilog(netlist: Netlist, top: str, rows: bool = False) -> str:
    """The netlist as a module with the output `result`. Cells with two outputs are modules.

    With `rows`, the products of a bit of `a` and a bit of `b` are the bits of vectors.
    """
    names = [f"{name}[{bit}]" for name, width in netlist.inputs for bit in range(width)]
    ports = [f"input [{width - 1}:0] {name}" for name, width in netlist.inputs]
    lines = [f"module {top}({', '.join(ports)}, output [{len(netlist.output) - 1}:0] result);"]
    modules = {}
    a, b = (netlist.port_wires(port) if rows else range(0) for port in range(2))
    lines += [f"  wire [{a[-1]}:0] row{n} = a & {{{len(a)}{{b[{n}]}}}};" for n in range(len(b))]
    for kind, pins in netlist.cells:
        if kind == "and" and min(pins) in a and max(pins) in b:
            names.append(f"row{max(pins) - b[0]}[{min(pins)}]")
            continue
        gates, operands = netlist.types[kind], [names[pin] for pin in pins]
        outputs = [f"w{len(names) + index}" for index in range(len(gates))]
        names += outputs
        if len(gates) == 1:
            lines.append(f"  wire {outputs[0]} = {_expression(gates[0], operands)};")
        else:
            modules[kind] = len(pins)
            connections = ", ".join(operands + outputs)
            lines.append(f"  wire {', '.join(outputs)}; {kind} {outputs[0]}_cell({connections});")
    lines += [f"  assign result[{bit}] = {names[wire]};" for bit, wire in enumerate(netlist.output)]
    lines.append("endmodule")
    for kind, arity in modules.items():
        operands, gates = [f"x{pin}" for pin in range(arity)], netlist.types[kind]
        outputs = [f"y{index}" for index in range(len(gates))]
        lines.append(f"module {kind}(input {', '.join(operands)}, output {', '.join(outputs)});")
        for output, gate in zip(outputs, gates, strict=True):
            lines.append(f"  assign {output} = {_expression(gate, operands)};")
        lines.append("endmodule")
    return "\n".join(lines) + "\n"


def _expression(gate: Gate, operands: Sequence[str]) -> str:
    return formula(gate, operands, "1'b0", "1'b1")
