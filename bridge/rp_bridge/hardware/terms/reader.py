"""The one reader of ACL2 terms as claims. Each front end says what the design's ports are."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.floats import OPERANDS, Format
from rp_bridge.hardware.design.specification import Operation, Specification
from rp_bridge.hardware.terms.floats import CLASSES, float_operands, is_float_call, opened
from rp_bridge.hardware.terms.syntax import (
    Unreadable,
    bit_count,
    constant_value,
    described,
    function_name,
    without_low_bits,
)
from rp_engine.meta import Prover, Step, Term

SLICERS = {"LOGHEAD": "unsigned", "LOGEXT": "signed"}
_MAX_PARTS = 200_000
_NUMBER, _TRUTH, _COUNT = "number", "truth", "count"


class _Form(NamedTuple):
    arguments: Sequence[str]
    make: Callable[..., tuple[Any, ...]]


def _plain(kind: str, arity: int = 2) -> _Form:
    return _Form([_NUMBER] * arity, lambda *operands: (kind, *operands))


# As the lemmas of acl2_books/lib/circuit/terms.lisp have them, whose names end in the function's.
_NUMBERS = {
    "LOGHEAD": _Form([_COUNT, _NUMBER], lambda n, x: ("head", x, n)),
    "LOGEXT": _Form([_COUNT, _NUMBER], lambda n, x: ("ext", x, n)),
    "LOGTAIL": _Form([_COUNT, _NUMBER], lambda n, x: (">>", x, n)),
    "LOGAPP": _Form(
        [_COUNT, *[_NUMBER] * 2], lambda n, x, y: ("+", ("head", x, n), ("*", 1 << n, y))
    ),
    "BINARY-+": _plain("+"),
    "BINARY-*": _plain("*"),
    "UNARY--": _plain("-", 1),
    "LOGNOT": _plain("not", 1),
    "LOGCOUNT": _plain("count", 1),
    "INTEGER-LENGTH": _plain("length", 1),
    "ASH": _plain("left"),
    "ABS": _Form([_NUMBER], lambda x: ("max", x, ("-", x))),
    "IF": _Form([_TRUTH, _NUMBER, _NUMBER], lambda *operands: ("if", *operands)),
    **{name.upper(): _plain(name) for name in ("truncate", "rem", "floor", "mod", "min", "max")},
    **{f"BINARY-LOG{name}": _plain(name.lower().lstrip("i")) for name in ("AND", "IOR", "XOR")},
}
_TRUTHS = {
    "<": _plain("<"),
    "EQUAL": _plain("="),
    "LOW-BITS-EQUAL": _Form(
        [_COUNT, _NUMBER, _NUMBER], lambda n, x, y: ("=", ("head", x, n), ("head", y, n))
    ),
    "LOGBITP": _Form([_COUNT, _NUMBER], lambda n, x: ("head", (">>", x, n), 1)),
    "IF": _Form([_TRUTH] * 3, lambda *operands: ("if", *operands)),
    "NOT": _Form([_TRUTH], lambda p: ("if", p, 0, 1)),
    "IMPLIES": _Form([_TRUTH] * 2, lambda p, q: ("if", p, q, 1)),
    "IFF": _Form([_TRUTH] * 2, lambda p, q: ("if", p, q, ("if", q, 0, 1))),
}
NUMERIC, BOOLEAN = {*_NUMBERS, "IFIX"} - {"IF"}, _TRUTHS.keys() - {"IF"}
READABLE = {*NUMERIC, *BOOLEAN, "IF"}


@dataclass(eq=False)
class TermReading:
    """The lemma leads from the specification's value, or truth, to the term."""

    term: Term
    spec: Specification
    lemma: str
    parts: Sequence["TermReading"] = ()
    bindings: dict[str, Term] = field(default_factory=dict)
    then: Step | None = None
    """From the lemma's term to this one, if they differ."""

    def after(self, step: Step, prover: Prover) -> "TermReading":
        """Of the term to which the step leads from this one."""
        then = prover.chain(self.then, step) if self.then else step
        return replace(self, term=step.right, then=then)


class DesignPort(NamedTuple):
    number: int
    name: str
    width: int


class ClaimReader(ABC):
    def __init__(self, prover: Prover, normalises: bool = False) -> None:
        self.prover, self._normalises = prover, normalises
        self.floats: dict[Specification, tuple[str, Format]] = {}
        """The floating-point operands and results, each with what to call it."""
        self.normalised: list[Specification] = []
        """The significands that it has read so."""
        self._known: dict[tuple[Term, str], TermReading | Unreadable] = {}

    @abstractmethod
    def port(self, term: Term) -> DesignPort | None:
        """If the term is the value of one."""

    def uncut(self, term: Term, port: DesignPort, low: int) -> TermReading:
        """Of a port, or its bits from `low` on, that has no LOGHEAD or LOGEXT around it."""
        raise Unreadable(f"it has the port {port.name} without LOGHEAD or LOGEXT")

    def number(self, term: Term) -> TermReading:
        return self._read(term, _NUMBER)

    def truth(self, term: Term) -> TermReading:
        return self._read(term, _TRUTH)

    def _read(self, term: Term, sort: str) -> TermReading:
        if (term, sort) not in self._known:
            if len(self._known) > _MAX_PARTS:
                raise Unreadable(f"it has more than {_MAX_PARTS:,} parts")
            self._known[term, sort] = Unreadable("its rules loop")
            try:
                self._known[term, sort] = (self._truth if sort == _TRUTH else self._number)(term)
            except BridgeError as error:
                self._known[term, sort] = Unreadable(str(error))
            except Unreadable as reason:
                self._known[term, sort] = reason
        if isinstance(found := self._known[term, sort], Unreadable):
            raise found.with_traceback(None)
        return found

    def _number(self, term: Term) -> TermReading:
        name, arguments = function_name(term), term.arguments
        if type(constant_value(term)) is int:
            return TermReading(term, term.value, "value-of-an-integer")
        if port := self.port(term):
            return self.uncut(term, port, 0)
        if is_float_call(term):
            return self._float_call(term, self.number)
        if name in SLICERS and (found := self._slice(term)):
            return found
        if name == "LOGTAIL" and (port := self.port(arguments[1])):
            try:
                return self.uncut(term, port, without_low_bits(term)[1])
            except Unreadable:
                pass
        if name in ("MOD", "FLOOR") and _is_power_of_two(power := constant_value(arguments[1])):
            x = self.number(arguments[0])
            spec = Operation("head" if name == "MOD" else ">>", x.spec, power.bit_length() - 1)
            return TermReading(term, spec, f"value-of-{name}-power", [x], {"m": arguments[1]})
        if name == "ASH" and function_name(arguments[1]) == "UNARY--":
            x, y = map(self.number, (arguments[0], *arguments[1].arguments))
            return TermReading(
                term, Operation("right", x.spec, y.spec), "value-of-ash-right", [x, y]
            )
        if name == "IFIX":
            x = self.number(arguments[0])
            return TermReading(term, x.spec, "value-of-ifix", [x])
        if name not in _NUMBERS:
            raise Unreadable(f"{described(term)} is neither an input of the design nor an output")
        return self._call(term, _NUMBERS[name], f"value-of-{name}")

    def _slice(self, term: Term) -> TermReading | None:
        name, (count, inner) = function_name(term), term.arguments
        whole, low = (inner, 0) if self.port(inner) else without_low_bits(inner)
        if not (port := self.port(whole)):
            return None
        if low + (width := bit_count(count, 1)) > port.width:
            return self.overhanging(term, port)
        lemma = f"value-of-{'high-' * (whole != inner)}{SLICERS[name]}"
        return TermReading(term, Operation(SLICERS[name], port.number, low, width), lemma)

    def overhanging(self, term: Term, port: DesignPort) -> TermReading | None:
        """Of a slice that goes beyond its port. None reads it as a slice of any other number."""
        name = function_name(term)
        raise Unreadable(f"a {name} does not select from the {port.width} bits of {port.name}")

    def _truth(self, term: Term) -> TermReading:
        name, prover = function_name(term), self.prover
        if term in (prover.constant(True), prover.constant(False)):
            return TermReading(
                term, int(bool(term.value)), f"truth-of-{'t' if term.value else 'nil'}"
            )
        if is_float_call(term):
            return self._float_call(term, self.truth)
        if name == "EQUAL":
            return self._equation(term, any(map(self._is_truth, term.arguments)))
        if name not in _TRUTHS:
            raise Unreadable(f"{described(term)} is no comparison")
        return self._call(term, _TRUTHS[name], f"truth-of-{name}")

    def _equation(self, term: Term, of_truths: bool) -> TermReading:
        if of_truths:
            return self._call(term, _TRUTHS["IFF"], "truth-of-equal-truths")
        return self._call(term, _TRUTHS["EQUAL"], "truth-of-equal")

    def _is_truth(self, term: Term) -> bool:
        while function_name(term) == "IF":
            term = term.arguments[1]
        if is_float_call(term):
            return function_name(term) in CLASSES
        return function_name(term) in _TRUTHS or term.is_constant and type(term.value) is not int

    def _call(self, term: Term, form: _Form, lemma: str) -> TermReading:
        least = int(function_name(term) in ("LOGEXT", "LOW-BITS-EQUAL"))
        operands = [
            bit_count(argument, least) if sort == _COUNT else self._read(argument, sort)
            for argument, sort in zip(term.arguments, form.arguments, strict=True)
        ]
        spec = Operation(*form.make(*(x if isinstance(x, int) else x.spec for x in operands)))
        return TermReading(term, spec, lemma, [x for x in operands if isinstance(x, TermReading)])

    def _float_call(self, call: Term, read: Callable[[Term], TermReading]) -> TermReading:
        name, public = function_name(call).lower(), float_operands(call)
        step = opened(call, self._normalises, self.prover)
        reading = read(step.right).after(self.prover.reverse(step), self.prover)
        self.normalised += [reading.spec] * (self._normalises and name == "fp-factor")
        if public is None:
            return reading
        operands, form = list(map(self.number, public[0])), public[1]
        for number, operand in enumerate(operands, 1):
            self.floats.setdefault(operand.spec, (f"operand {number} of {name}", form))
        self.floats |= {reading.spec: (name, form)} if name in OPERANDS else {}
        # To confirm a counterexample, ACL2 evaluates the call itself.
        return replace(reading, parts=[*reading.parts, *operands])

    def as_slice(self, step: Step) -> TermReading:
        """The step leads from a LOGHEAD or a LOGEXT of a term to that term."""
        return self.number(step.left).after(step, self.prover)


def _is_power_of_two(value: Any) -> bool:
    return type(value) is int and value > 0 and value.bit_count() == 1
