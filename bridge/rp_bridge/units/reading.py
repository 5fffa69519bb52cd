"""Reads a claim from a call of LOW-BITS-EQUAL and the hypotheses around it."""

from typing import Any

from rp_bridge.multiplier.constants import read_clocked_netlist
from rp_bridge.multiplier.equation import Unreadable, constant_value, function_name
from rp_bridge.verilog.claims import Claim, Fixed, Held, Operand
from rp_bridge.verilog.limits import MAX_LATENCY
from rp_bridge.verilog.specification import Specification
from rp_engine.meta import Term

_OPERATORS = {"BINARY-+": "+", "BINARY-*": "*", "UNARY--": "-", "MIN": "min", "MAX": "max"}
_SLICES = {"LOGHEAD": "unsigned", "LOGEXT": "signed"}
_PORTS = ("INPUT-AT", "OUTPUT-AT")
_MAX_PARTS = 20_000
_MAX_WIDTH = 1 << 20


def _constants(terms: list[Term], *types: type) -> list[Any] | None:
    values = list(map(constant_value, terms))
    return values if tuple(map(type, values)) == types else None


def _count(term: Term, least: int) -> int:
    value = constant_value(term)
    if type(value) is not int or not least <= value <= _MAX_WIDTH:
        raise Unreadable(f"a width or a shift is no constant from {least} to {_MAX_WIDTH:,}")
    return value


def _first_output(terms: list[Term]) -> Term:
    pending, seen = list(terms), set()
    while pending:
        term = pending.pop()
        if function_name(term) == "OUTPUT-AT":
            return term
        if term not in seen:
            seen.add(term)
            pending += term.arguments
    raise Unreadable("it has no call of OUTPUT-AT")


class ClaimReader:
    def __init__(self, call: Term, assumptions: list[Term]) -> None:
        width, *sides = call.arguments
        self._output = _first_output(sides)
        self.constant, _, self.stimulus, self.start, *cycles = self._output.arguments
        span = _constants(cycles, int, int)
        if not (self.constant.is_constant and span and 0 <= span[1] - span[0] <= MAX_LATENCY + 1):
            raise Unreadable(
                "OUTPUT-AT needs a constant design, and a short run of constant cycles"
            )
        self._cycles = range(span[0], span[1] + 1)
        self.design = read_clocked_netlist(self.constant.value)
        self._inputs = dict(self.design.inputs)
        self._operands: list[Operand] = []
        self._parts = 0
        left, right = map(self._read, sides)
        hypotheses = [found for found in map(self._hypothesis, assumptions) if found]
        self.claim = Claim(
            left, right, _count(width, 1), self._operands, span[0], span[1], hypotheses
        )

    def _hypothesis(self, term: Term) -> Fixed | Held | None:
        name, arguments = function_name(term), term.arguments
        if arguments[:1] != [self.stimulus]:
            return None
        if name == "INPUT-IS-FN" and (values := _constants(arguments[1:], str, *[int] * 5)):
            fixed = Fixed(*values)
            fits = 0 <= fixed.low <= fixed.low + fixed.width <= self._inputs.get(fixed.port, -1)
            return fixed if fits else None
        if name == "INPUT-HOLDS-FN" and (values := _constants(arguments[1:], str, int, int)):
            return Held(*values) if values[1] in self._cycles else None
        return None

    def _read(self, term: Term) -> Specification:
        name, self._parts = function_name(term), self._parts + 1
        if self._parts > _MAX_PARTS:
            raise Unreadable(f"it has more than {_MAX_PARTS:,} parts")
        if type(constant_value(term)) is int:
            return int(term.value)
        if name in _OPERATORS:
            return (_OPERATORS[name], *map(self._read, term.arguments))
        if name == "LOGTAIL":
            return ">>", self._read(term.arguments[1]), _count(term.arguments[0], 0)
        if name not in _SLICES:
            what = "a port without LOGHEAD or LOGEXT" if name in _PORTS else name or "a variable"
            raise Unreadable(f"it has {what}")
        width, above, low = _count(term.arguments[0], 1), term.arguments[1], 0
        if function_name(above) == "LOGTAIL":
            low, above = _count(above.arguments[0], 1), above.arguments[1]
        operand, bits = self._operand(above)
        if low + width > bits:
            raise Unreadable(f"a {name} does not select from the {bits} bits of {operand.port}")
        if operand not in self._operands:
            self._operands.append(operand)
        return _SLICES[name], self._operands.index(operand), low, width

    def _operand(self, term: Term) -> tuple[Operand, int]:
        """With the port's width."""
        arguments, outputs = term.arguments, self.design.outputs
        if function_name(term) == "INPUT-AT" and arguments[0] == self.stimulus:
            found = _constants(arguments[1:], str, int)
            if found and found[0] in self._inputs and found[1] in self._cycles:
                return Operand(*found), self._inputs[found[0]]
        elif function_name(term) == "OUTPUT-AT" and (found := _constants(arguments[1:2], str)):
            if found[0] in outputs and [*arguments[:1], *arguments[2:]] == [
                self.constant, *self._output.arguments[2:]
            ]:  # fmt: skip
                return Operand(found[0], None), len(outputs[found[0]])
        raise Unreadable("a LOGHEAD or a LOGEXT is not of a port, in one run of one design")
