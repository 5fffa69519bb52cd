"""Compiles the rules of a formula into patterns and programs."""

from collections.abc import Mapping
from typing import NamedTuple

from rp_engine.rules.programs import program_for, slots_in
from rp_engine.rules.rule import (
    CASE_SPLIT,
    FORCE,
    WHOLE,
    Action,
    Hypothesis,
    Rule,
    SideCondition,
    Theorem,
)
from rp_engine.rules.shapes import note_shape
from rp_engine.term.atoms import acl2
from rp_engine.term.layout import EQUAL, HIDE, IF_, IFF, NIL, NO_NODE, NOT, PAIR, SLOT, Node, T
from rp_engine.term.syntax import TermReader
from rp_engine.term.table import Terms
from rp_engine.term.values import adopt, symbol_of
from rp_engine.term.vector import vector_of
from rp_engine.term.walk import substitute, subterms


class Formula(NamedTuple):
    """A theorem's name in the engine's table, and its FORMULA-RULES as constants of `source`."""

    name: Node
    source: Terms
    rules: list[Node]
    # The keyword list that comes with it, as constants of `source`.
    options: Mapping[str, Node] = {}
    # In the engine's table, for a formula that is no whole theorem: `Theorem.source`.
    lemma: Node = NO_NODE
    # Its one rule is from WHOLE-RULES.
    whole: bool = False


class Compiler:
    """Compiles theorems that share their bindings: a rule and its side conditions."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.slot_of: dict[Node, int] = {}
        self.places: dict[tuple[Node, bool], int] = {}
        self.mentioned: set[Node] = set()
        self.slot_count = 0

    def slot(self, symbol: Node) -> Node:
        self.mentioned.add(symbol)
        if symbol not in self.slot_of:
            self.slot_of[symbol] = self.slot_count
            self.slot_count += 1
        return self.terms.unary(SLOT, self.slot_of[symbol])

    def reader(self, source: Terms) -> TermReader:
        return TermReader(self.terms, source, self.slot)

    def theorem(self, formula: Formula, position: int) -> Theorem:
        source = formula.source
        hypotheses, mode, left, right = source.items(formula.rules[position])
        self.mentioned = set()
        reader = self.reader(source)
        place = WHOLE if formula.whole else position
        left, left_lets, left_lambdas = reader.read(left), len(reader.lets), reader.lambdas
        theorem = Theorem(formula.name, place, mode == IFF, left, reader.read(right))
        theorem.left_lets, theorem.right_lets = left_lets, len(reader.lets) - left_lets
        theorem.left_has_lambda = left_lambdas > 0
        theorem.right_has_lambda = reader.lambdas > left_lambdas
        theorem.source = formula.lemma or formula.name
        theorem.left_program = program_for(self.terms, [theorem.left])
        theorem.right_program = program_for(self.terms, [theorem.right])
        theorem.hypotheses = [self.hypothesis(reader, form) for form in source.items(hypotheses)]
        theorem.lets = program_for(self.terms, reader.lets)
        theorem.variables = sorted(self.mentioned, key=lambda v: symbol_of(self.terms, v)[::-1])
        theorem.slots = vector_of([self.slot_of[variable] for variable in theorem.variables])
        theorem.slot_of = self.slot_of
        theorem.slot_count = self.slot_count
        _restrain(theorem, formula)
        return theorem

    def hypothesis(self, reader: TermReader, form: Node) -> Hypothesis:
        source = reader.source
        reader.holders.clear()
        reader.tests.clear()
        lets_before, lambdas_before = len(reader.lets), reader.lambdas
        pattern, truth = reader.read(source.car(form)), source.cdr(form) != NIL
        if (pattern, truth) not in self.places:
            self.places[pattern, truth] = self.slot_count
            self.slot_count += 2
        slots = vector_of(slots_in(self.terms, pattern))
        place = self.places[pattern, truth]
        hypothesis = Hypothesis(pattern, truth, program_for(self.terms, [pattern]), place, slots)
        hypothesis.let_count = len(reader.lets) - lets_before
        hypothesis.has_lambda = reader.lambdas > lambdas_before
        if pattern == T and reader.tests:
            test, hypothesis.binds, scope = reader.tests[0]
            hypothesis.test = self.reader(source).read(test, scope)
        elif acl2("force") in reader.holders:
            hypothesis.treatment = FORCE
        elif acl2("case-split") in reader.holders:
            hypothesis.treatment = CASE_SPLIT
        return hypothesis

    def side_condition(self, theorem: Theorem, rule: Theorem) -> SideCondition | None:
        """None if the fact is about nothing that the rule mentions."""
        terms = self.terms
        parts = set(subterms(terms, [rule.left, rule.right]))
        subjects: list[Node] = []
        waiting = terms.arguments(theorem.left) if terms.head(theorem.left) > 0 else []
        seen = set()
        while waiting:
            node = waiting.pop()
            if node in seen or terms.is_constant(node):
                continue
            seen.add(node)
            if node in parts:
                subjects.append(node)
            elif terms.head(node) > 0:
                waiting += terms.arguments(node)
        if not subjects and theorem.left not in parts:
            return None
        return SideCondition(theorem, program_for(self.terms, subjects))

    def rule_for(
        self, name: Node, pattern: Node, theorem: Theorem | None, action: Action | None
    ) -> Rule:
        rule = Rule(name, pattern, theorem, action)
        rule.slot_count = self.slot_count
        for position, argument in enumerate(self.terms.arguments(pattern)):
            if self.terms.head(argument) > 0:
                rule.key_position, rule.key_head = position, self.terms.head(argument)
                break
        return rule


def compile_theorems(terms: Terms, formula: Formula) -> list[Theorem]:
    return [Compiler(terms).theorem(formula, position) for position in range(len(formula.rules))]


def compile_rules(
    terms: Terms, formula: Formula, lemmas: list[Formula], follows_acl2: bool = False
) -> list[Rule]:
    """The usable rules of a formula, with the side conditions that `lemmas` give them."""
    positions = range(len(formula.rules))
    rules = [_compile_rule(terms, formula, n, lemmas, follows_acl2) for n in positions]
    return [rule for rule in rules if rule is not None]


def compile_body(terms: Terms, definition: Node) -> tuple[Node, bool]:
    """From `(body . formals)`, a pattern whose slots are the formals, and if it had a lambda."""
    compiler = Compiler(terms)
    for formal in terms.items(terms.cdr(definition)):
        compiler.slot(formal)
    reader = compiler.reader(terms)
    return reader.read(terms.car(definition)), reader.lambdas > 0


def with_names(terms: Terms, theorem: Theorem, pattern: Node) -> Node:
    """Part of a theorem, with its variables in place of their slots."""
    variables = {slot: terms.variable(symbol) for symbol, slot in theorem.slot_of.items()}
    return substitute(terms, pattern, variables, None)


def is_abbreviation(terms: Terms, theorem: Theorem) -> bool:
    """Whether the theorem rewrites every call of its function, whatever the context."""
    return has_plain_arguments(terms, theorem.left) and not theorem.iff and not theorem.hypotheses


def has_plain_arguments(terms: Terms, call: Node) -> bool:
    """Whether a pattern is a call on distinct variables."""
    if terms.head(call) < 0:
        return False
    slots = {node for node in terms.arguments(call) if terms.head(node) == SLOT}
    return len(slots) == terms.count(call)


def expanded_twin(terms: Terms, rule: Rule, abbreviations: dict[Node, Theorem]) -> Rule | None:
    """A copy of the rule whose pattern has been through the base theory, if that changes it.

    Arguments are rewritten first, so a rule about `(f (hons-acons k v x))` meets calls of CONS.
    """

    def expand(call: Node) -> Node:
        theorem = abbreviations.get(terms.head(call))
        if theorem is None:
            return call
        slots = [terms.argument(formal, 0) for formal in terms.arguments(theorem.left)]
        values: dict[int, Node] = dict(zip(slots, terms.arguments(call), strict=True))
        return substitute(terms, theorem.right, values, expand)

    arguments = [substitute(terms, part, {}, expand) for part in terms.arguments(rule.pattern)]
    pattern = terms.call(terms.head(rule.pattern), arguments)
    if pattern == rule.pattern or rule.proves_equality or rule.swaps:
        return None
    twin = Compiler(terms).rule_for(rule.name, pattern, rule.theorem, None)
    twin.slot_count, twin.side_conditions = rule.slot_count, rule.side_conditions
    twin.rune, twin.dont_rw, twin.expands_left = rule.rune, rule.dont_rw, True
    return twin


def _compile_rule(
    terms: Terms, formula: Formula, position: int, lemmas: list[Formula], follows_acl2: bool
) -> Rule | None:
    compiler = Compiler(terms)
    theorem = compiler.theorem(formula, position)
    pattern = theorem.left
    if pattern == theorem.right or _opens_not(terms, theorem):
        return None
    bound = set(slots_in(terms, pattern))
    for hypothesis in theorem.hypotheses:
        bound.update(hypothesis.slots.view())
    complete = any(hypothesis.binds for hypothesis in theorem.hypotheses) or bound.issuperset(
        slots_in(terms, theorem.right)
    )
    if terms.head(pattern) < 0 or not complete:
        if theorem.iff:
            return None
        pattern = terms.binary(EQUAL, theorem.left, theorem.right)
    attached = [
        compiler.side_condition(compiler.theorem(lemma, index), theorem)
        for lemma in lemmas
        for index in range(len(lemma.rules))
    ]
    rule = compiler.rule_for(formula.name, pattern, theorem, None)
    rule.proves_equality = pattern != theorem.left
    rule.side_conditions = [condition for condition in attached if condition is not None]
    rule.dont_rw = _without_hidden_slots(compiler, theorem)
    rule.follows_acl2 = follows_acl2
    rule.is_direct = rule.dont_rw == theorem.right and not (
        theorem.right_has_lambda or rule.proves_equality or rule.side_conditions
    )
    if not rule.proves_equality:
        order_rule(terms, formula, rule, theorem.right)
        note_shape(terms, rule, theorem)
    _note_recursion(terms, formula, rule, theorem)
    return rule


def _restrain(theorem: Theorem, formula: Formula) -> None:
    source = formula.source
    theorem.matches_once = formula.options.get("once", NIL) != NIL
    given, count = formula.options.get("limits", NIL), len(theorem.hypotheses)
    if given == NIL:
        return
    limits = source.items(given) if source.head(given) == PAIR else [given] * count
    for hypothesis, limit in zip(theorem.hypotheses, limits, strict=False):
        if isinstance(levels := source.value(limit), int):
            hypothesis.limit = min(levels, 1 << 20)


def _opens_not(terms: Terms, theorem: Theorem) -> bool:
    """The base theory turns the body of NOT back into NOT."""
    if terms.head(theorem.left) != NOT or not has_plain_arguments(terms, theorem.left):
        return False
    return theorem.right == terms.call(IF_, [terms.argument(theorem.left, 0), NIL, T])


def _without_hidden_slots(compiler: Compiler, theorem: Theorem) -> Node:
    """What a variable under HIDE matches has not been rewritten."""
    terms = compiler.terms
    hides = [node for node in subterms(terms, [theorem.left]) if terms.head(node) == HIDE]
    hidden = {slot: NIL for node in hides for slot in slots_in(terms, node)}
    return substitute(terms, theorem.right, hidden, None) if hidden else theorem.right


def order_rule(terms: Terms, formula: Formula, rule: Rule, right: Node) -> None:
    """Gives the rule its loop stopper: the one that its author wrote, if there is one."""
    theorem, source = rule.theorem, formula.source
    assert theorem is not None
    if "loop-stopper" in formula.options:
        rule.follows_acl2 = True
        for entry in source.items(formula.options["loop-stopper"]):
            old, new = (adopt(terms, source, name, {}) for name in source.items(entry)[:2])
            if old in theorem.slot_of and new in theorem.slot_of:
                rule.swaps.append((theorem.slot_of[old], theorem.slot_of[new]))
    # In the rule set a SYNTAXP is its author's own loop stopper, which a second order could block.
    elif rule.follows_acl2 or not any(hypothesis.test for hypothesis in theorem.hypotheses):
        rule.swaps = _swaps(terms, rule.pattern, right)


def _note_recursion(terms: Terms, formula: Formula, rule: Rule, theorem: Theorem) -> None:
    source = formula.source
    for function in source.items(formula.options.get("recursive", NIL)):
        rule.controllers[adopt(terms, source, function, {})] = []
    for entry in source.items(formula.options.get("controllers", NIL)):
        function, *flags = source.items(entry)
        if (name := adopt(terms, source, function, {})) in rule.controllers:
            rule.controllers[name] = [index for index, flag in enumerate(flags) if flag != NIL]
    for node in subterms(terms, [theorem.right]) if rule.controllers else []:
        if terms.head(node) in rule.controllers or (
            terms.head(node) > 0 and not rule.recursive_parts.isdisjoint(terms.arguments(node))
        ):
            rule.recursive_parts.add(node)


def _swaps(terms: Terms, left: Node, right: Node) -> list[tuple[int, int]]:
    """If the sides differ only by a permutation of variables, the slots that trade places."""
    image: dict[int, int] = {}
    waiting = [(left, right)]
    seen = set()
    while waiting:
        old, new = pair = waiting.pop()
        if pair in seen:
            continue
        seen.add(pair)
        if terms.head(old) != terms.head(new):
            return []
        if terms.head(old) == SLOT:
            slot = terms.argument(new, 0)
            if image.setdefault(terms.argument(old, 0), slot) != slot:
                return []
        elif terms.head(old) > 0:
            waiting += list(zip(terms.arguments(old), terms.arguments(new), strict=True))[::-1]
        elif old != new:
            return []
    if set(image) != set(image.values()):
        return []
    return [(old, new) for old, new in image.items() if old != new]
