"""Reads a claim from a call of LOW-BITS-EQUAL and the hypotheses around it."""

from typing import Any

from rp_bridge.hardware.design.claims import Claim, Fixed, Held, Operand
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.specification import Specification
from rp_bridge.hardware.terms.netlists import read_clocked_netlist
from rp_bridge.hardware.terms.reader import (
    SLICERS,
    ArithmeticReader,
    Unreadable,
    bit_count,
    constant_value,
    function_name,
    slice_of,
    subterms,
    without_low_bits,
)
from rp_engine.meta import Term


def _constants(terms: list[Term], *types: type) -> list[Any] | None:
    values = list(map(constant_value, terms))
    return values if tuple(map(type, values)) == types else None


class ClaimReader:
    def __init__(self, call: Term, assumptions: list[Term]) -> None:
        width, *sides = call.arguments
        outputs = [term for term in subterms(call) if function_name(term) == "OUTPUT-AT"]
        if not outputs:
            raise Unreadable("it has no call of OUTPUT-AT")
        self._output = outputs[0]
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
        left, right = map(ArithmeticReader(self._slice).read, sides)
        hypotheses = [found for found in map(self._hypothesis, assumptions) if found]
        self.claim = Claim(
            left, right, bit_count(width, 1), self._operands, span[0], span[1], hypotheses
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

    def _slice(self, term: Term) -> Specification | None:
        if function_name(term) in ("INPUT-AT", "OUTPUT-AT"):
            raise Unreadable("it has a port without LOGHEAD or LOGEXT")
        if function_name(term) not in SLICERS:
            return None
        port, low = without_low_bits(term.arguments[1])
        operand, bits = self._operand(port)
        if operand not in self._operands:
            self._operands.append(operand)
        return slice_of(term, self._operands.index(operand), low, operand.port, bits)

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
