"""ACL2's common built-in functions, with their logical meaning outside their guards too.

Only functions of ACL2's ground zero belong here: a book's function may be defined differently in
another world. Each takes the table and constant nodes, and returns a constant node or raises
`Unsupported`, which leaves the call to ACL2.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from rp_engine.term.atoms import Character, Complex, Symbol, acl2, lisp
from rp_engine.term.layout import NIL, PAIR, QUOTE, Node, T
from rp_engine.term.order import lexorder
from rp_engine.term.table import Terms
from rp_engine.term.values import to_node

Rational = int | Fraction
Primitive = Callable[..., Node]
MAX_BITS = 1 << 27


class Unsupported(Exception):
    """ACL2 must evaluate this call."""


class ValueTooLarge(Exception):
    """The value would fill the memory, so the call stays as it is."""


def _atom(terms: Terms, node: Node) -> Any:
    return None if terms.head(node) == PAIR else terms.value(node)


def _fix(terms: Terms, node: Node) -> Rational:
    value = _atom(terms, node)
    if isinstance(value, Complex):
        raise Unsupported
    return value if isinstance(value, int | Fraction) else 0


def _ifix(terms: Terms, node: Node) -> int:
    value = _atom(terms, node)
    return value if isinstance(value, int) else 0


def _lifted(convert: Callable[[Terms, Node], Any], function: Callable[..., object]) -> Primitive:
    return lambda terms, *nodes: to_node(terms, function(*(convert(terms, n) for n in nodes)))


def _divide(dividend: Rational, divisor: Rational) -> Rational:
    return Fraction(dividend) / divisor if divisor else 0


def _floor(dividend: Rational, divisor: Rational) -> int:
    return dividend // divisor if divisor else 0


def _truncate(dividend: Rational, divisor: Rational) -> int:
    return math.trunc(_divide(dividend, divisor))


def _shift(value: int, count: int) -> int:
    if count > MAX_BITS:
        raise ValueTooLarge
    return value << count if count >= 0 else value >> min(-count, value.bit_length())


def _expt(terms: Terms, base_node: Node, power_node: Node) -> Node:
    base, power = Fraction(_fix(terms, base_node)), _ifix(terms, power_node)
    if power == 0 or base == 0:
        return terms.atom(int(power == 0))
    bits = max(abs(base.numerator), base.denominator).bit_length() - 1
    if bits * abs(power) > MAX_BITS:
        raise ValueTooLarge
    return to_node(terms, base**power)


def _tail(terms: Terms, node: Node, count: int) -> Node:
    while count > 0 and node != NIL:
        node, count = terms.cdr(node), count - 1
    return node


def _nth(terms: Terms, index: Node, items: Node) -> Node:
    return terms.car(_tail(terms, items, _ifix(terms, index)))


def _member(terms: Terms, item: Node, items: Node) -> Node:
    while terms.head(items) == PAIR:
        if terms.car(items) == item:
            return items
        items = terms.cdr(items)
    return NIL


def _is_true_list(terms: Terms, items: Node) -> Node:
    return terms.boolean(_tail(terms, items, len(terms.items(items))) == NIL)


def _assoc(terms: Terms, key: Node, alist: Node) -> Node:
    pairs = (pair for pair in terms.items(alist) if terms.head(pair) == PAIR)
    return next((pair for pair in pairs if terms.car(pair) == key), NIL)


def _is_null(terms: Terms, node: Node) -> Node:
    return terms.boolean(node == NIL)


def _is_atom(terms: Terms, node: Node) -> Node:
    return terms.boolean(terms.head(node) != PAIR)


def _same(terms: Terms, left: Node, right: Node) -> Node:
    return terms.boolean(left == right)


_ON_NUMBERS: dict[Symbol, Callable[..., object]] = {
    acl2("binary-+"): operator.add,
    acl2("binary-*"): operator.mul,
    acl2("unary--"): operator.neg,
    acl2("unary-/"): lambda x: _divide(1, x),
    acl2("fix"): lambda x: x,
    lisp("<"): operator.lt,
    lisp("floor"): _floor,
    lisp("truncate"): _truncate,
    lisp("mod"): lambda x, y: x - y * _floor(x, y),
    lisp("rem"): lambda x, y: x - y * _truncate(x, y),
    lisp("evenp"): lambda x: x % 2 == 0,
    lisp("oddp"): lambda x: x % 2 != 0,
    lisp("numerator"): lambda x: x.numerator,
    lisp("denominator"): lambda x: x.denominator,
}
_ON_INTEGERS: dict[Symbol, Callable[..., object]] = {
    acl2("ifix"): lambda x: x,
    acl2("nfix"): lambda x: max(x, 0),
    acl2("zp"): lambda x: x <= 0,
    acl2("zip"): lambda x: x == 0,
    acl2("posp"): lambda x: x > 0,
    acl2("binary-logand"): operator.and_,
    acl2("binary-logior"): operator.or_,
    acl2("binary-logxor"): operator.xor,
    lisp("lognot"): operator.invert,
    lisp("ash"): _shift,
    lisp("logbitp"): lambda index, x: _shift(x, -max(index, 0)) & 1 == 1,
    lisp("integer-length"): lambda x: (x if x >= 0 else ~x).bit_length(),
}
_ON_ATOMS: dict[Symbol, Callable[..., object]] = {
    lisp("integerp"): lambda x: isinstance(x, int),
    acl2("natp"): lambda x: isinstance(x, int) and x >= 0,
    acl2("bitp"): lambda x: isinstance(x, int) and 0 <= x <= 1,
    lisp("rationalp"): lambda x: isinstance(x, int | Fraction),
    acl2("acl2-numberp"): lambda x: isinstance(x, int | Fraction | Complex),
    lisp("symbolp"): lambda x: isinstance(x, Symbol),
    lisp("stringp"): lambda x: isinstance(x, str),
    lisp("characterp"): lambda x: isinstance(x, Character),
}

PRIMITIVES: dict[Symbol, Primitive] = {
    **{name: _lifted(_fix, function) for name, function in _ON_NUMBERS.items()},
    **{name: _lifted(_ifix, function) for name, function in _ON_INTEGERS.items()},
    **{name: _lifted(_atom, function) for name, function in _ON_ATOMS.items()},
    **dict.fromkeys(map(lisp, ["equal", "eq", "eql", "="]), _same),
    **dict.fromkeys(map(lisp, ["not", "null"]), _is_null),
    **dict.fromkeys(map(lisp, ["atom", "endp"]), _is_atom),
    lisp("cons"): Terms.pair,
    lisp("car"): Terms.car,
    lisp("cdr"): Terms.cdr,
    lisp("consp"): lambda terms, x: terms.boolean(terms.head(x) == PAIR),
    lisp("expt"): _expt,
    lisp("min"): lambda terms, x, y: x if _fix(terms, x) < _fix(terms, y) else y,
    lisp("max"): lambda terms, x, y: x if _fix(terms, x) > _fix(terms, y) else y,
    lisp("nth"): _nth,
    acl2("mv-nth"): _nth,
    acl2("len"): lambda terms, x: terms.atom(len(terms.items(x))),
    acl2("true-listp"): _is_true_list,
    acl2("binary-append"): lambda terms, x, y: terms.listing(terms.items(x), y),
    acl2("member-equal"): _member,
    acl2("hons-assoc-equal"): _assoc,
    acl2("booleanp"): lambda terms, x: terms.boolean(x in (T, NIL)),
    acl2("iff"): lambda terms, x, y: terms.boolean((x == NIL) == (y == NIL)),
    acl2("implies"): lambda terms, x, y: terms.boolean(x == NIL or y != NIL),
    acl2("quotep"): lambda terms, x: terms.boolean(terms.car(x) == QUOTE),
    acl2("lexorder"): lambda terms, x, y: terms.boolean(lexorder(terms, x, y)),
}
