"""Reads a specification from the arithmetic side of a user's equation."""

from collections.abc import Sequence
from typing import Any

from rp_bridge.verilog.netlist import Netlist
from rp_bridge.verilog.specification import Specification
from rp_engine.meta import Prover, Term

_OPERATORS = {"BINARY-+": "+", "BINARY-*": "*", "UNARY--": "-"}
_SLICES = {"LOGHEAD": "unsigned", "LOGEXT": "signed"}
_MAX_OPERANDS = 10_000


class Unreadable(Exception):
    """The term is no sum of products of the netlist's inputs."""


def function_name(term: Term) -> str:
    return term.function.name.removesuffix("$INLINE") if term.function else ""


def constant_value(term: Term) -> Any:
    return term.value if term.is_constant else None


def read_equation(call: Term, netlist: Netlist, prover: Prover) -> tuple[str, Specification]:
    """The lemma that suits a call of OUTPUT-IS or SIGNED-OUTPUT-IS, and the specification."""
    _, inputs, value = call.arguments
    terms = []
    while function_name(inputs) == "CONS":
        first, inputs = inputs.arguments
        terms.append(first)
    width, form = len(netlist.output), "exact"
    wrapper = "LOGEXT" if function_name(call).startswith("SIGNED") else "LOGHEAD"
    if function_name(value) == wrapper and constant_value(value.arguments[0]) == width:
        form, value = wrapper.lower(), value.arguments[1]
    elif (
        wrapper == "LOGHEAD"
        and function_name(value) == "MOD"
        and constant_value(value.arguments[1]) == 1 << width
    ):
        form, value = "mod", value.arguments[0]
    spec = _Reader(terms[: len(netlist.inputs)], netlist, prover).read(value)
    return f"rpb::argued-{function_name(call)}-{form}", spec


class _Reader:
    def __init__(self, inputs: Sequence[Term], netlist: Netlist, prover: Prover) -> None:
        self._inputs = inputs
        self._ports = netlist.inputs
        self._prover = prover
        self._operands = 0

    def read(self, term: Term) -> Specification:
        if term not in self._inputs and function_name(term) in _OPERATORS:
            return (_OPERATORS[function_name(term)], *map(self.read, term.arguments))
        self._operands += 1
        if self._operands > _MAX_OPERANDS:
            raise Unreadable(f"it has more than {_MAX_OPERANDS} operands")
        if type(constant_value(term)) is int:
            return int(term.value)
        if term in self._inputs or function_name(term) not in _SLICES:
            return self._whole(term)
        width, (port, low) = constant_value(term.arguments[0]), self._above(term.arguments[1])
        name, bits = self._ports[port]
        if type(width) is not int or not 0 < width <= bits - low:
            raise Unreadable(
                f"a {function_name(term)} does not select from the {bits} bits of {name}"
            )
        return _SLICES[function_name(term)], port, low, width

    def _above(self, term: Term) -> tuple[int, int]:
        """An input's number, and how many of its low bits the term drops."""
        low = 0
        if term not in self._inputs and function_name(term) == "LOGTAIL":
            low, term = constant_value(term.arguments[0]), term.arguments[1]
        if term not in self._inputs or type(low) is not int or low < 0:
            what = f"a call of {term.function}" if term.function else term.variable or "a constant"
            raise Unreadable(f"{what} is not one of the netlist's inputs, or a slice of one")
        return self._inputs.index(term), low

    def _whole(self, term: Term) -> Specification:
        """An input that stands alone must be known to fit its port."""
        prover, (port, low) = self._prover, self._above(term)
        name, bits = self._ports[port]
        for kind in _SLICES.values():
            fits = prover.call(f"{kind}-byte-p", prover.constant(bits - low), term)
            if low < bits and constant_value(prover.rewrite(fits, iff=True).right):
                return kind, port, low, bits - low
        raise Unreadable(
            f"the input for {name} needs LOGHEAD or LOGEXT, "
            f"or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P of {bits} bits"
        )
