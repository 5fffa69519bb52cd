"""Reads the S-expression of a translated term, as the checker's matching does."""

from collections.abc import Callable

from rp_engine.errors import EngineError
from rp_engine.term.atoms import Symbol, acl2
from rp_engine.term.layout import CONS, LIST_, NIL, PAIR, QUOTE, Node, T
from rp_engine.term.table import Terms
from rp_engine.term.values import adopt

# A guard holder's name, and which of its arguments it holds.
HOLDERS = {
    acl2("return-last"): 2,
    acl2("the-check"): 2,
    acl2("mv-list"): 1,
    acl2("force"): 0,
    acl2("case-split"): 0,
    acl2("double-rewrite"): 0,
}
# RP-Rewriter's meta functions return terms with these wrappers too.
PEER_HOLDERS = HOLDERS | {acl2("rp"): 1, Symbol("RP", "FALIST"): 1}
SYNP, BIND_FREE = acl2("synp"), acl2("bind-free")

Scope = dict[Node, Node] | None


class TermReader:
    """Turns constants of the table `source` into terms of the table `terms`, without lambdas."""

    def __init__(self, terms: Terms, source: Terms, variable: Callable[[Node], Node]) -> None:
        self.terms = terms
        self.source = source
        self.variable = variable
        self.adopted: dict[Node, Node] = {}
        self.quotations: dict[Node, Node] = {}
        self.holder_positions = HOLDERS
        # What was passed on the way: lambdas' actuals, guard holders, and SYNP calls.
        self.lets: list[Node] = []
        self.lambdas = 0
        self.holders: set[Symbol] = set()
        self.tests: list[tuple[Node, bool, Scope]] = []

    def constant(self, node: Node) -> Node:
        if self.source is self.terms:
            return node
        return adopt(self.terms, self.source, node, self.adopted)

    def read(self, form: Node, scope: Scope = None) -> Node:
        return self._read(form, scope, {})

    def _read(self, form: Node, scope: Scope, seen: dict[Node, Node]) -> Node:
        if form in seen:
            return seen[form]
        if scope is None and form in self.quotations:
            return self.quotations[form]
        lets_before = len(self.lets)
        node = self._read_new(form, scope, seen)
        # The checker visits each occurrence of a lambda, so those are read each time.
        if len(self.lets) == lets_before:
            seen[form] = node
        return node

    def _read_new(self, form: Node, scope: Scope, seen: dict[Node, Node]) -> Node:
        source = self.source
        if source.head(form) != PAIR:
            return self._read_variable(form, scope)
        function, forms = source.car(form), source.items(source.cdr(form))
        if function == QUOTE and len(forms) == 1:
            return self.constant(forms[0])
        if source.head(function) == PAIR:
            return self._read_lambda(function, forms, scope, seen)
        name = source.value(function)
        if not isinstance(name, Symbol) or function == QUOTE:
            raise EngineError("A term is not well formed: it calls something that is no function.")
        if self.holder_positions.get(name) == len(forms) - 1:
            self.holders.add(name)
            return self._read(forms[len(forms) - 1], scope, seen)
        if name == SYNP and len(forms) == 3:
            written, test = [source.car(source.cdr(quoted)) for quoted in forms[1:]]
            self.tests.append((test, source.car(written) == source.atom(BIND_FREE), scope))
            return T
        arguments = [self._read(argument, scope, seen) for argument in forms]
        if function != LIST_:
            return self.terms.call(self.constant(function), arguments)
        node = NIL
        for argument in reversed(arguments):
            node = self.terms.binary(CONS, argument, node)
        return node

    def _read_variable(self, form: Node, scope: Scope) -> Node:
        name = self.source.value(form)
        if form in (NIL, T) or not isinstance(name, Symbol) or name.package == "KEYWORD":
            return self.constant(form)
        if scope is not None and form in scope:
            return scope[form]
        return self.variable(self.constant(form))

    def _read_lambda(
        self, function: Node, forms: list[Node], scope: Scope, seen: dict[Node, Node]
    ) -> Node:
        parts = self.source.items(function)
        formals = self.source.items(parts[1]) if len(parts) == 3 else None
        if formals is None or len(formals) != len(forms):
            raise EngineError("A term is not well formed: a lambda does not fit its arguments.")
        self.lambdas += 1
        first = len(self.lets)
        self.lets.extend([NIL] * len(forms))
        inner: dict[Node, Node] = {}
        for index, form in enumerate(forms):
            self.lets[first + index] = self._read(form, scope, seen)
            inner.setdefault(formals[index], self.lets[first + index])
        return self._read(parts[2], inner, {})


def read_term(
    terms: Terms,
    form: Node,
    quotations: dict[Node, Node] | None = None,
    holders: dict[Symbol, int] = HOLDERS,
) -> Node:
    """What `quotation` has made with the cache `quotations` is not walked again."""
    reader = TermReader(terms, terms, terms.variable)
    reader.quotations, reader.holder_positions = quotations or {}, holders
    return reader.read(form)
