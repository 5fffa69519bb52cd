"""Reads the language of claims: Verilog's operators and precedence, over integers of any size."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rp_bridge.hardware.design.float_calls import FLOAT_ARGUMENTS, float_call
from rp_bridge.hardware.design.limits import (
    MAX_OPERATOR_DEPTH,
    MAX_SPEC_BITS,
    MAX_SPEC_DEPTH,
    MAX_SPEC_SHIFT,
)
from rp_bridge.hardware.design.ports import Port, Tokens
from rp_bridge.hardware.design.specification import (
    SLICES,
    Operation,
    Specification,
    bounds,
    conjunction,
    depth,
    is_truth,
    kind_of,
)

# The loosest first.
_LEVELS = (
    ("||",), ("&&",), ("|",), ("^",), ("&",), ("==", "!="), ("<", "<=", ">", ">="),
    ("<<", "<<<", ">>", ">>>"), ("+", "-"), ("*", "/", "%"),
)  # fmt: skip
_LEVEL_OF = {token: level for level, tokens in enumerate(_LEVELS) for token in tokens}
_ASSOCIATIVE = {"|": "or", "^": "xor", "&": "and", "+": "+", "-": "+", "*": "*"}


class Sized(NamedTuple):
    """A width counts only for `signed`, for braces, and on the left of `=`."""

    spec: Specification
    width: int
    """0 for a number that is written without one."""
    is_number: bool = False
    pieces: Sequence["Sized"] = ()
    """If it is in braces."""


def truth(spec: Specification) -> Specification:
    return spec if is_truth(spec) else negation(Operation("=", spec, 0))


def negation(spec: Specification) -> Operation:
    return Operation("if", spec, 0, 1) if is_truth(spec) else Operation("=", spec, 0)


class ExpressionParser:
    """`operand` reads a port from the tokens. `texts` has the named subexpressions."""

    def __init__(
        self, tokens: Tokens, operand: Callable[[Tokens], Operation], texts: Mapping[str, str]
    ) -> None:
        self._tokens = tokens
        self._operand = operand
        self._texts = texts
        self._depth = 0
        self._named: dict[str, Sized | None] = {}

    @property
    def names(self) -> dict[Specification, str]:
        return {found.spec: name for name, found in self._named.items() if found}

    def expression(self) -> Sized:
        choices, last = [], self._binary(0)
        while self._tokens.take("?"):
            choices.append((truth(last.spec), self._nested(self.expression)))
            self._tokens.expect(":")
            last = self._binary(0)
        for test, chosen in reversed(choices):
            last = _sized(Operation("if", test, chosen.spec, last.spec), chosen, last)
        if depth(last.spec) > MAX_OPERATOR_DEPTH:
            self._tokens.fail(f"its operators are nested more than {MAX_OPERATOR_DEPTH} deep")
        return last

    def _nested(self, read: Callable[[], Sized]) -> Sized:
        self._depth += 1
        if self._depth > MAX_SPEC_DEPTH:
            self._tokens.fail(f"it is nested more than {MAX_SPEC_DEPTH} deep")
        found = read()
        self._depth -= 1
        return found

    def _binary(self, loosest: int) -> Sized:
        tokens, left = self._tokens, self._unary()
        while (level := _LEVEL_OF.get(token := tokens.peek(), -1)) >= loosest:
            if token not in (*_ASSOCIATIVE, "&&", "||"):
                tokens.take(token)
                left = self._pair(token, left, self._binary(level + 1))
                continue
            operands = [left]
            while sign := tokens.take(*(_LEVELS[level] if token in "+-" else [token])):
                right = self._binary(level + 1)
                operands.append(_sized(Operation("-", right.spec), right) if sign == "-" else right)
            left = _joined(token, operands)
        return left

    def _pair(self, token: str, left: Sized, right: Sized) -> Sized:
        x, y = left.spec, right.spec
        if token in ("/", "%"):
            return _sized(Operation("truncate" if token == "/" else "rem", x, y), left, right)
        if token in ("==", "!="):
            return Sized(
                negation(Operation("=", x, y)) if token == "!=" else Operation("=", x, y), 1
            )
        if token in ("<", "<=", ">", ">="):
            less = Operation("<", *((x, y) if token in ("<", ">=") else (y, x)))
            return Sized(negation(less) if token.endswith("=") else less, 1)
        is_left, (least, greatest) = token[0] == "<", bounds(y)
        if (greatest if is_left or isinstance(y, int) else -least) > MAX_SPEC_SHIFT:
            self._tokens.fail(
                f"a shift is by at most {MAX_SPEC_SHIFT:,} bits"
                + ": select the low bits of its count" * (not isinstance(y, int))
            )
        if isinstance(y, int) and y >= 0:
            return _sized(Operation("*", 1 << y, x) if is_left else Operation(">>", x, y), left)
        return _sized(Operation("left" if is_left else "right", x, y), left)

    def _unary(self) -> Sized:
        if not (token := self._tokens.take("-", "+", "~", "!")):
            return self._nested(self._primary)
        x = self._nested(self._unary)
        if token == "!":
            return Sized(negation(x.spec), 1)
        return x if token == "+" else _sized(Operation("-" if token == "-" else "not", x.spec), x)

    def _primary(self) -> Sized:
        tokens = self._tokens
        if tokens.at_number():
            size = tokens.peek().rpartition("'")[0]
            return Sized(tokens.number(), int(size or 0), is_number=True)
        if tokens.take("("):
            found = self.expression()
            tokens.expect(")")
        elif tokens.take("{"):
            found = self._braces()
        elif tokens.peek(1) == "(" and (name := tokens.take("min", "max")):
            x, y = self._arguments(2)
            tokens.expect(")")
            found = _sized(Operation(name, x.spec, y.spec), x, y)
        elif tokens.peek(1) == "(" and (name := tokens.take(*FLOAT_ARGUMENTS)):
            specs, widths, *_ = zip(*self._arguments(FLOAT_ARGUMENTS[name]), strict=True)
            found = Sized(*float_call(name, specs, widths, tokens))
            tokens.expect(")")
        elif kind := tokens.take("signed", "unsigned", "$signed", "$unsigned"):
            tokens.take("'")
            tokens.expect("(")
            found = self._read_as(kind.removeprefix("$"), self.expression())
            tokens.expect(")")
        elif name := tokens.take(*self._texts):
            found = self._subexpression(name)
        elif (constant := self._enum_member()) is not None:
            return constant
        else:
            operand = self._operand(tokens)
            return Sized(operand, operand[3])
        return self._selected(found)

    def _arguments(self, count: int) -> list[Sized]:
        found = []
        for mark in "(" + "," * (count - 1):
            self._tokens.expect(mark)
            found.append(self.expression())
        return found

    def _selected(self, x: Sized) -> Sized:
        """Bits are counted from 0."""
        tokens = self._tokens
        if not tokens.take("["):
            return x
        high = tokens.number()
        low = tokens.number() if tokens.take(":") else high
        tokens.expect("]")
        if not low <= high < MAX_SPEC_BITS:
            tokens.fail(f"a slice of an expression is [high:low], below bit {MAX_SPEC_BITS:,}")
        above = Operation(">>", x.spec, low) if low else x.spec
        return Sized(Operation("head", above, high - low + 1), high - low + 1)

    def _braces(self) -> Sized:
        tokens = self._tokens
        if tokens.at_number() and tokens.peek(1) == "{":
            count = tokens.number()
            tokens.expect("{")
            x = self._nested(self._braces)
            tokens.expect("}")
            if not 0 < (width := count * x.width) <= MAX_SPEC_SHIFT:
                tokens.fail(f"a replication has from 1 to {MAX_SPEC_SHIFT:,} bits")
            return Sized(Operation("*", ((1 << width) - 1) // ((1 << x.width) - 1), x.spec), width)
        pieces = [self.expression()]
        while tokens.take(","):
            pieces.append(self.expression())
        tokens.expect("}")
        return self._read_as("unsigned", Sized(0, sum(x.width for x in pieces), pieces=pieces))

    def _read_as(self, kind: str, x: Sized) -> Sized:
        """Its bits, as an unsigned or a signed number. In braces, only the first has a sign."""
        if x.pieces:
            terms, place = list[Specification](), 0
            for number, piece in reversed(list(enumerate(x.pieces))):
                spec = self._read_as("unsigned" if number else kind, piece).spec
                terms.append(Operation("*", 1 << place, spec) if place else spec)
                place += piece.width
            return Sized(_nest("+", terms), place, pieces=x.pieces)
        if not 0 < x.width <= MAX_SPEC_BITS:
            self._tokens.fail("in braces or with a sign, a number needs a width, as in 8'hff")
        spec = x.spec
        if isinstance(spec, Operation) and spec[0] in SLICES and spec[3] == x.width:
            return Sized(Operation(kind, *spec[1:]), x.width)
        if isinstance(spec, Operation) and spec[0] in ("head", "ext") and spec[2] == x.width:
            spec = spec[1]
        elif kind == "unsigned" and 0 <= bounds(spec)[0] and not bounds(spec)[1] >> x.width:
            return Sized(spec, x.width)
        return Sized(Operation("ext" if kind == "signed" else "head", spec, x.width), x.width)

    def _subexpression(self, name: str) -> Sized:
        if name not in self._named:
            outer, self._named[name] = self._tokens, None
            self._tokens = Tokens(f"the subexpression {name} =", self._texts[name], outer.ports)
            self._named[name] = self.expression()
            self._tokens.finish("an operator")
            self._tokens = outer
        return self._named[name] or self._tokens.fail(f"{name} is defined by itself")

    def _enum_member(self) -> Sized | None:
        tokens = self._tokens
        name = tokens.peek(2 if tokens.peek(1) == "::" else 0)
        parts = (part for port in tokens.ports for part in port.with_fields())
        found = {_member(part, name) for part in parts if name in part.named_values}
        if not found or tokens.port():
            return None
        if len(found) > 1:
            tokens.fail(f"{name} is a member of several enums")
        while tokens.take(tokens.peek()) != name:
            pass
        return found.pop()


def _member(port: Port, name: str) -> Sized:
    """As the port's bits, which are unsigned."""
    width = len(port.indices)
    return Sized(port.named_values[name] % (1 << width), width, is_number=True)


def _sized(spec: Specification, *operands: Sized) -> Sized:
    """As wide as the widest operand. Numbers count only if there is nothing else."""
    others = [x for x in operands if not x.is_number]
    return Sized(spec, max(x.width for x in others or operands), is_number=not others)


def _joined(token: str, operands: Sequence[Sized]) -> Sized:
    specs = [x.spec for x in operands]
    if token in _ASSOCIATIVE:
        return _sized(_nest(_ASSOCIATIVE[token], specs), *operands)
    truths = list(map(truth, specs))
    return Sized(conjunction(truths) if token == "&&" else _nest("||", truths), 1)


def _nest(operator: str, operands: Sequence[Specification]) -> Specification:
    """As ACL2's + and * nest, until a long list needs balancing to stay shallow."""
    if len(operands) == 1:
        return operands[0]
    split = 1 if len(operands) <= 16 else len(operands) // 2
    first, rest = _nest(operator, operands[:split]), _nest(operator, operands[split:])
    return Operation("if", first, 1, rest) if operator == "||" else Operation(operator, first, rest)


def word_slices(x: Sized) -> list[Operation] | None:
    """If it is a slice, or slices in braces: those, least significant first."""
    specs = [piece.spec for piece in reversed(x.pieces or [x])]
    found = [spec for spec in specs if isinstance(spec, Operation) and kind_of(spec) in SLICES]
    return found if sum(spec[3] for spec in found) == x.width and found == specs else None
