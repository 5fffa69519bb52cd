"""Compiles the rules of a formula into patterns and programs."""

from typing import NamedTuple

from rp_engine.atoms import acl2
from rp_engine.layout import EQUAL, IFF, NIL, SLOT, T
from rp_engine.order import subterms
from rp_engine.rule import (
    CASE_SPLIT,
    FORCE,
    FROM_FRAME,
    FROM_PROGRAM,
    FROM_TABLE,
    Hypothesis,
    Program,
    Rule,
    SideCondition,
    Theorem,
)
from rp_engine.syntax import TermReader
from rp_engine.terms import Terms
from rp_engine.values import symbol_of
from rp_engine.vector import vector_of


class Formula(NamedTuple):
    """A theorem's name in the engine's table, and its FORMULA-RULES as constants of `source`."""

    name: int
    source: Terms
    rules: list[int]


class Compiler:
    """Compiles theorems that share one frame: a rule and its side conditions."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.slot_of: dict[int, int] = {}
        self.places: dict[tuple[int, bool], int] = {}
        self.mentioned: set[int] = set()
        self.frame_size = 0

    def slot(self, symbol: int) -> int:
        self.mentioned.add(symbol)
        if symbol not in self.slot_of:
            self.slot_of[symbol] = self.frame_size
            self.frame_size += 1
        return self.terms.unary(SLOT, self.slot_of[symbol])

    def reader(self, source: Terms) -> TermReader:
        return TermReader(self.terms, source, self.slot)

    def slots_in(self, pattern: int) -> list[int]:
        terms = self.terms
        return [terms.argument(n, 0) for n in subterms(terms, [pattern]) if terms.head(n) == SLOT]

    def program(self, patterns: list[int]) -> Program:
        terms = self.terms
        code: list[int] = []
        references: dict[int, int] = {}
        built = 0
        for node in subterms(terms, patterns):
            references[node] = 4 * node + FROM_TABLE
            if terms.head(node) == SLOT:
                references[node] = 4 * terms.argument(node, 0) + FROM_FRAME
            elif terms.head(node) > 0:
                arguments = [references[argument] for argument in terms.arguments(node)]
                if any(argument & 3 != FROM_TABLE for argument in arguments):
                    code += [terms.head(node), len(arguments), *arguments]
                    references[node] = 4 * built + FROM_PROGRAM
                    built += 1
        return Program(vector_of(code), vector_of([references[node] for node in patterns]))

    def theorem(self, formula: Formula, position: int) -> Theorem:
        source = formula.source
        hypotheses, mode, left, right = source.items(formula.rules[position])
        self.mentioned = set()
        reader = self.reader(source)
        theorem = Theorem(
            formula.name, position, mode == IFF, reader.read(left), reader.read(right)
        )
        theorem.left_program = self.program([theorem.left])
        theorem.right_program = self.program([theorem.right])
        theorem.let_count = len(reader.lets)
        theorem.hypotheses = [self.hypothesis(reader, form) for form in source.items(hypotheses)]
        theorem.lets = self.program(reader.lets)
        theorem.variables = sorted(self.mentioned, key=lambda v: symbol_of(self.terms, v)[::-1])
        theorem.slots = vector_of([self.slot_of[variable] for variable in theorem.variables])
        theorem.slot_of = self.slot_of
        theorem.frame_size = self.frame_size
        return theorem

    def hypothesis(self, reader: TermReader, form: int) -> Hypothesis:
        source = reader.source
        reader.holders.clear()
        reader.tests.clear()
        lets_before = len(reader.lets)
        pattern, truth = reader.read(source.car(form)), source.cdr(form) != NIL
        if (pattern, truth) not in self.places:
            self.places[pattern, truth] = self.frame_size
            self.frame_size += 2
        slots = vector_of(self.slots_in(pattern))
        place = self.places[pattern, truth]
        hypothesis = Hypothesis(pattern, truth, self.program([pattern]), place, slots)
        hypothesis.let_count = len(reader.lets) - lets_before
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
        subjects: list[int] = []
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
        return SideCondition(theorem, self.program(subjects))

    def rule_for(self, name: int, pattern: int, theorem: Theorem | None, action: object) -> Rule:
        rule = Rule(name, pattern, theorem, action)
        rule.frame_size = self.frame_size
        for position, argument in enumerate(self.terms.arguments(pattern)):
            if self.terms.head(argument) > 0:
                rule.key_position, rule.key_head = position, self.terms.head(argument)
                break
        return rule


def compile_theorems(terms: Terms, formula: Formula) -> list[Theorem]:
    return [Compiler(terms).theorem(formula, position) for position in range(len(formula.rules))]


def compile_rules(
    terms: Terms, formula: Formula, lemmas: list[Formula], clique: set[int]
) -> list[Rule]:
    """The usable rules of a formula, with the side conditions that `lemmas` give them."""
    rules = [_compile_rule(terms, formula, n, lemmas, clique) for n in range(len(formula.rules))]
    return [rule for rule in rules if rule is not None]


def is_abbreviation(terms: Terms, theorem: Theorem) -> bool:
    """Whether the theorem rewrites every call of its function, whatever the context."""
    return has_plain_arguments(terms, theorem.left) and not theorem.iff and not theorem.hypotheses


def has_plain_arguments(terms: Terms, call: int) -> bool:
    """Whether a pattern is a call on distinct variables."""
    if terms.head(call) < 0:
        return False
    slots = {node for node in terms.arguments(call) if terms.head(node) == SLOT}
    return len(slots) == terms.count(call)


def expanded_twin(terms: Terms, rule: Rule, abbreviations: dict[int, Theorem]) -> Rule | None:
    """The rule for arguments such as HONS-ACONS, which are rewritten before it can see them."""

    def expand(roots: list[int], image: dict[int, int]) -> list[int]:
        for node in subterms(terms, roots):
            if terms.head(node) < 0:
                image.setdefault(node, node)
                continue
            arguments = [image[argument] for argument in terms.arguments(node)]
            image[node] = terms.call(terms.head(node), arguments)
            if theorem := abbreviations.get(terms.head(node)):
                bindings = dict(zip(terms.arguments(theorem.left), arguments, strict=True))
                [image[node]] = expand([theorem.right], bindings)
        return [image[root] for root in roots]

    pattern = terms.call(terms.head(rule.pattern), expand(terms.arguments(rule.pattern), {}))
    if pattern == rule.pattern or rule.proves_equality or rule.swaps:
        return None
    twin = Compiler(terms).rule_for(rule.name, pattern, rule.theorem, None)
    twin.frame_size, twin.side_conditions = rule.frame_size, rule.side_conditions
    twin.expands_left = True
    return twin


def _compile_rule(
    terms: Terms, formula: Formula, position: int, lemmas: list[Formula], clique: set[int]
) -> Rule | None:
    compiler = Compiler(terms)
    theorem = compiler.theorem(formula, position)
    pattern = theorem.left
    if pattern == theorem.right:
        return None
    bound = set(compiler.slots_in(pattern))
    for hypothesis in theorem.hypotheses:
        bound.update(hypothesis.slots.view())
    complete = any(hypothesis.binds for hypothesis in theorem.hypotheses) or bound.issuperset(
        compiler.slots_in(theorem.right)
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
    # A SYNTAXP is its author's own loop stopper, and a second order could block the rule.
    if not rule.proves_equality and not any(h.test for h in theorem.hypotheses):
        rule.swaps = _swaps(terms, theorem.left, theorem.right)
    for node in subterms(terms, [theorem.right]) if clique else []:
        if terms.head(node) in clique or (
            terms.head(node) > 0 and not rule.recursive_parts.isdisjoint(terms.arguments(node))
        ):
            rule.recursive_parts.add(node)
    return rule


def _swaps(terms: Terms, left: int, right: int) -> list[tuple[int, int]]:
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
            if image.setdefault(terms.argument(old, 0), terms.argument(new, 0)) != terms.argument(
                new, 0
            ):
                return []
        elif terms.head(old) > 0:
            waiting += list(zip(terms.arguments(old), terms.arguments(new), strict=True))[::-1]
        elif old != new:
            return []
    if set(image) != set(image.values()):
        return []
    return [(old, new) for old, new in image.items() if old != new]
