"""Decision diagrams with integer leaves, as in acl2_books/lib/multiplier/identity.lisp."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence

from rp_bridge.verilog.netlist import Gate

ADD, AND, OR, XOR, FLOOR, MOD = range(6)
_ON_LEAVES: tuple[Callable[[int, int], int], ...] = (
    lambda x, y: x + y,
    lambda x, y: x * y,
    lambda x, y: x + y - x * y,
    lambda x, y: x + y - 2 * x * y,
    lambda x, y: x // y,
    lambda x, y: x % y,
)
_OPERATIONS = {"and": AND, "or": OR, "xor": XOR}
_LEAF = -1


class TooLarge(Exception):
    """The diagrams passed their limit."""


class Diagrams:
    """Diagrams are numbers; 0 and 1 stand for themselves. Higher variables are tested first."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._nodes: list[tuple[int, int, int]] = []
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._results: dict[int, int] = {}
        self.constant(0)
        self.constant(1)

    def _node(self, node: tuple[int, int, int]) -> int:
        number = self._numbers.setdefault(node, len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(node)
        return number

    def constant(self, value: int) -> int:
        return self._node((_LEAF, value, value))

    def variable(self, index: int) -> int:
        return self._node((index, 0, 1))

    def node(self, diagram: int) -> tuple[int, int, int]:
        """The variable that it tests and its two branches, or -1 and twice its value."""
        return self._nodes[diagram]

    def tested(self, diagram: int) -> list[int]:
        """Its variables, highest first."""
        seen, stack, variables = {diagram}, [diagram], set()
        while stack:
            top, *branches = self._nodes[stack.pop()]
            if top != _LEAF:
                variables.add(top)
                stack += set(branches) - seen
                seen.update(branches)
        return sorted(variables, reverse=True)

    def combine(self, operation: int, x: int, y: int) -> int:
        if operation < FLOOR:
            if x > y:
                x, y = y, x
            if x == 0:
                return 0 if operation == AND else y
            if x == 1 and operation in (AND, OR):
                return y if operation == AND else 1
        key = (x << 28 | y) << 3 | operation
        result = self._results.get(key)
        if result is not None:
            return result
        if len(self._results) > self._limit:
            raise TooLarge
        top, x_low, x_high = self._nodes[x]
        y_top, y_low, y_high = self._nodes[y]
        if top == y_top == _LEAF:
            result = self.constant(_ON_LEAVES[operation](x_low, y_low))
        else:
            if top < y_top:
                top, x_low, x_high = y_top, x, x
            elif y_top < top:
                y_low = y_high = y
            low = self.combine(operation, x_low, y_low)
            high = self.combine(operation, x_high, y_high)
            result = low if low == high else self._node((top, low, high))
        self._results[key] = result
        return result

    def of_gate(self, gate: Gate, pins: Sequence[int]) -> int:
        if isinstance(gate, int):
            return pins[gate]
        if isinstance(gate, str):
            return int(gate == "t")
        first = self.of_gate(gate[1], pins)
        if gate[0] == "not":
            return self.combine(XOR, 1, first)
        return self.combine(_OPERATIONS[gate[0]], first, self.of_gate(gate[2], pins))


@contextlib.contextmanager
def room_for(variables: int) -> Iterator[None]:
    """`combine` recurses once for each variable."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + variables)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
