"""The runes that ACL2 has described, which are kept between requests.

A rune first arrives in the middle of a proof, and is compiled into that proof's table. Afterwards
`settle` compiles it into the lasting table, so that later proofs have it for nothing.
"""

import itertools
from collections.abc import Container
from dataclasses import dataclass

from rp_engine.rules.compiler import (
    Compiler,
    Formula,
    compile_rules,
    compile_theorems,
    expanded_twin,
    order_rule,
)
from rp_engine.rules.rule import PLAIN, LispMeta, Rule, Theorem
from rp_engine.term.atoms import Symbol, acl2
from rp_engine.term.layout import ATOM, FIRST_SYMBOLS, NIL, NO_NODE, PAIR, Node, T
from rp_engine.term.syntax import HOLDERS, SYNP
from rp_engine.term.table import Terms
from rp_engine.term.values import adopt, options, symbol_of

# The kinds of rune whose conclusion is one fact, whatever it looks like.
WHOLE_KINDS = ("type-prescription", "forward-chaining", "compound-recognizer")
# ACL2 has these definitions enabled, but does not open them.
UNOPENED = (acl2("mv-nth"), acl2("hide"))
# A pattern that has one of these may match a term that has neither it nor what is under it.
_MATCH_OTHERS = frozenset([*FIRST_SYMBOLS, *HOLDERS, SYNP, acl2("unary-/")])
_SEARCHED_FORMS = 32


def read_description(terms: Terms, source: Terms, description: Node) -> tuple[Node, Formula]:
    """`(rune source rules . options)`, for compiling into `terms`. Returns the rune too."""
    rune, cited, rules, *settings = source.items(description)
    kind, name = source.items(rune)[:2]
    return adopt(terms, source, rune, {}), Formula(
        adopt(terms, source, name, {}),
        source,
        source.items(rules),
        options(source, settings),
        adopt(terms, source, cited, {}) if source.head(cited) == PAIR else NO_NODE,
        symbol_of(source, kind).name.lower() in WHOLE_KINDS,
    )


@dataclass(eq=False)
class Described:
    """What one rune says about one function. Its nodes are constants of the library's `source`."""

    kind: str
    name: Symbol
    function: Symbol
    description: Node
    rune: Node
    options: dict[str, Node]
    settled: list[Rule] | None = None
    needs: frozenset[Symbol] | None = None


class Library:
    def __init__(self, terms: Terms, abbreviations: dict[Node, Theorem]) -> None:
        self.terms = terms
        self.abbreviations = abbreviations
        self.source = Terms()
        # Tells ACL2 which of its answers have arrived.
        self.serial = -1
        self.runes: dict[tuple[int, Symbol], Described] = {}
        self.lemmas: dict[str, Described] = {}
        # What has been compiled only into the table of the present proof.
        self.unsettled: dict[Described, list[Rule]] = {}

    def describe(self, terms: Terms, function: Symbol, description: Node) -> Described:
        source = self.source
        description = adopt(source, terms, description, {})
        rune, _, _, *settings = source.items(description)
        kind, name = (symbol_of(source, part) for part in source.items(rune)[:2])
        return Described(
            kind.name.lower(), name, function, description, rune, options(source, settings)
        )

    def needs(self, described: Described, abbreviated: Container[Symbol]) -> frozenset[Symbol]:
        """Functions that a term must call, below its top, for any rule of the rune to match it."""
        if described.needs is None:
            source, patterns = self.source, []
            if described.kind == "type-prescription":
                patterns = source.items(described.options["triggers"])
            elif described.kind == "rewrite" and described.options["equivalence"] == NIL:
                rules = source.items(source.items(described.description)[2])
                patterns = [source.items(rule)[2] for rule in rules]
            function = source.atom(described.function)
            found = [
                self._called(pattern, abbreviated) if source.car(pattern) == function else set()
                for pattern in patterns
            ]
            described.needs = frozenset(set.intersection(*found) if found else ())
        return described.needs

    def _called(self, pattern: Node, abbreviated: Container[Symbol]) -> set[Symbol]:
        source, found = self.source, set()
        forms = source.items(source.cdr(pattern))
        for form in itertools.islice(forms, _SEARCHED_FORMS):
            # A call without arguments matches its value.
            if source.head(source.car(form)) == ATOM and source.cdr(form) != NIL:
                function = symbol_of(source, source.car(form))
                if function not in _MATCH_OTHERS and function not in abbreviated:
                    found.add(function)
                    forms += source.items(source.cdr(form))
        return found

    def number(self, described: Described, option: str) -> int:
        value = self.source.value(described.options[option])
        assert isinstance(value, int)
        return value

    def rules(self, terms: Terms, described: Described) -> list[Rule]:
        if described.settled is not None:
            return described.settled
        if described not in self.unsettled:
            self.unsettled[described] = self._compile(terms, described)
        return self.unsettled[described]

    def settle(self) -> None:
        unsettled, self.unsettled = self.unsettled, {}
        for described in unsettled:
            described.settled = self._compile(self.terms, described)

    def _compile(self, terms: Terms, described: Described) -> list[Rule]:
        _, formula = read_description(terms, self.source, described.description)
        function = terms.atom(described.function)
        if described.kind == "meta":
            action = LispMeta(formula.name, small_only=True)
            return [Rule(formula.name, terms.call(function, []), None, action)]
        if "triggers" in formula.options:
            return _triggered(terms, formula, described.kind)
        if described.kind not in ("rewrite", "definition"):
            return [plain_rule(t, t.left) for t in compile_theorems(terms, formula)]
        if (relation := formula.options.get("equivalence", NIL)) != NIL:
            rules = _up_to_equivalence(terms, formula, adopt(terms, self.source, relation, {}))
        elif described.name in UNOPENED:
            return []
        else:
            rules = compile_rules(terms, formula, [], follows_acl2=True)
            rules += filter(None, [expanded_twin(terms, r, self.abbreviations) for r in rules])
        return [rule for rule in rules if terms.head(rule.pattern) == function]


def plain_rule(theorem: Theorem, pattern: Node) -> Rule:
    rule = Rule(theorem.name, pattern, theorem, None)
    rule.slot_count = theorem.slot_count
    return rule


def _triggered(terms: Terms, formula: Formula, kind: str) -> list[Rule]:
    """Rules whose pattern is not their left side, and that give a fact."""
    rules = []
    for position in range(len(formula.rules)):
        compiler = Compiler(terms)
        theorem = compiler.theorem(formula, position)
        theorem.wants_news = kind == "forward-chaining"
        for hypothesis in theorem.hypotheses:
            hypothesis.treatment = PLAIN
            hypothesis.limit = hypothesis.limit if kind == "linear" else 0
        for trigger in formula.source.items(formula.options["triggers"]):
            pattern = compiler.reader(formula.source).read(trigger)
            if terms.head(pattern) > 0:
                rules.append(compiler.rule_for(formula.name, pattern, theorem, None))
    return rules


def _up_to_equivalence(terms: Terms, formula: Formula, relation: Node) -> list[Rule]:
    """A conclusion `(relation a b)` as a rule for `a`."""
    rules = []
    for position in range(len(formula.rules)):
        compiler = Compiler(terms)
        theorem = compiler.theorem(formula, position)
        if terms.head(theorem.left) != relation or theorem.right != T:
            continue
        left, right = terms.arguments(theorem.left)
        if terms.head(left) > 0:
            rule = compiler.rule_for(formula.name, left, theorem, None)
            rule.follows_acl2, rule.dont_rw = True, right
            order_rule(terms, formula, rule, right)
            rules.append(rule)
    return rules
