"""A specification as a term of ACL2, in ordinary functions."""

from collections import Counter
from collections.abc import Mapping, Sequence

from rp_bridge.hardware.design.book_text import Form, plain_symbol
from rp_bridge.hardware.design.floats import FLAGS, FLOAT_OPERATORS
from rp_bridge.hardware.design.specification import (
    COUNTED,
    SLICES,
    Operation,
    Specification,
    is_truth,
    kind_of,
    parts,
)

_FUNCTIONS = {
    "head": "loghead", "ext": "logext", ">>": "logtail", "left": "ash",
    "not": "lognot", "and": "logand", "or": "logior", "xor": "logxor", "=": "equal",
}  # fmt: skip
_MANY_ARGUMENTS = ("+", "*", "logand", "logior", "logxor", "and", "or")


class Formulas:
    """`ports` has the term for each operand. Parts may be bound to variables, for a LET*."""

    def __init__(self, ports: Sequence[Form]) -> None:
        self._ports = list(ports)
        self._variables: dict[Specification, str] = {}
        self._taken = {"stimulus", "start", "cycle"}
        self.bindings: list[Form] = []

    def bind(
        self,
        specs: Sequence[Specification],
        ports: Sequence[str],
        names: Mapping[Specification, str],
    ) -> None:
        """Binds the parts that are used twice or have names, and the operands if they have any."""
        used = parts(*specs)
        for number in sorted({part[1] for part in used if part[0] in SLICES and ports}):
            self._ports[number] = self._variable(ports[number], self._ports[number])
        uses = Counter([*specs, *(operand for part in used for operand in part.operands)])
        for part in used:
            if part in names or uses[part] > 1 and part[0] not in SLICES:
                form = self.test(part) if part.is_truth else self.number(part)
                self._variables[part] = self._variable(names.get(part, "part"), form)

    def _variable(self, name: str, form: Form) -> str:
        """No plain symbol has a hyphen, so each variable is bound once."""
        symbol = plain_symbol(name)
        if symbol in self._taken or name == "part":
            symbol = f"{symbol}-{len(self.bindings) + 1}"
        self._taken.add(symbol)
        self.bindings.append([symbol, form])
        return symbol

    def number(self, spec: Specification) -> Form:
        if isinstance(spec, int):
            return str(spec) if spec.bit_length() < 1000 else f"#x{spec:x}"
        if spec.is_truth:
            return ["if", self.test(spec), "1", "0"]
        if spec in self._variables:
            return self._variables[spec]
        if spec[0] in SLICES:
            kind, port, low, width = spec
            above: Form = ["logtail", str(low), self._ports[port]] if low else self._ports[port]
            return ["logext" if kind == "signed" else "loghead", str(width), above]
        if spec[0] == "if":
            return ["if", self.test(spec[1]), self.number(spec[2]), self.number(spec[3])]
        operands = list(map(self.number, spec[1:]))
        if spec[0] in FLOAT_OPERATORS:
            if spec[0].endswith(FLAGS):
                operands[-1] = ":before" if spec[-1] else ":after"
            return [f"rpb::{spec[0]}", *operands]
        if spec[0] == "right":
            return ["ash", operands[0], ["-", operands[1]]]
        return _call(_FUNCTIONS.get(spec[0], spec[0]), operands[:: -1 if spec[0] in COUNTED else 1])

    def test(self, spec: Specification) -> Form:
        """True just if the value is not 0."""
        if not is_truth(spec):
            return ["not", ["equal", self.number(spec), "0"]]
        if isinstance(spec, int):
            return "t" if spec else "nil"
        if spec in self._variables:
            return self._variables[spec]
        if spec[0] != "if":
            return [_FUNCTIONS.get(spec[0], spec[0]), *map(self.number, spec[1:])]
        return self._choice(spec)

    def _choice(self, spec: Operation) -> Form:
        _, test, then, otherwise = spec
        if (then, otherwise) == (0, 1):
            if kind_of(test) == "<" and test not in self._variables:
                return ["<=", self.number(test[2]), self.number(test[1])]
            return ["not", self.test(test)]
        if otherwise == 0:
            return _call("and", [self.test(test), self.test(then)])
        if then == 1:
            return _call("or", [self.test(test), self.test(otherwise)])
        return ["if", *map(self.test, spec[1:])]


def _call(function: str, operands: list[Form]) -> Form:
    last = operands[-1]
    if function in _MANY_ARGUMENTS and isinstance(last, list) and last[0] == function:
        return [function, *operands[:-1], *last[1:]]
    return [function, *operands]


def term(spec: Specification, ports: Sequence[Form]) -> Form:
    return Formulas(ports).number(spec)
