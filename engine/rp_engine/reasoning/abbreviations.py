"""Expands a goal's abbreviations before any other rule applies, as ACL2's preprocessor does.

A library's rules were written for that order. Without it, a later rule for a function would win
over the definition that a hint has enabled.
"""

from collections import Counter

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.citation import Citer
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import has_plain_arguments
from rp_engine.rules.rule import FunctionRules, Rule
from rp_engine.term.layout import HIDE, IF_, IFF, IMPLIES, NOT, SLOT, Node
from rp_engine.term.table import Terms
from rp_engine.term.walk import subterms

# The order of rules is of interest in a lemma. A larger goal is not worth another attempt.
SMALL_GOAL = 300
# The height of a side beyond which its variables are not counted, and how deep expansions nest.
SMALL_SIDE, NESTING = 8, 8


def passes_over_abbreviation(rewriter: Rewriter, goal: Node) -> bool:
    """Whether a function of the goal has an abbreviation behind a rule that has been applied."""
    terms, tried = rewriter.terms, set(rewriter.history.rules)
    nodes = subterms(terms, [goal])
    calls = {terms.head(node): node for node in nodes if terms.head(node) > 0}
    for call in calls.values() if len(nodes) <= SMALL_GOAL else []:
        is_behind = False
        for rule in (rewriter.function(call) or FunctionRules()).rules:
            abbreviates = rule.theorem is not None and _abbreviates(terms, rule)
            if is_behind and abbreviates and has_plain_arguments(terms, rule.pattern):
                return True
            is_behind |= rule in tried and rule.successes > 0 and not abbreviates
    return False


def expand_abbreviations(rewriter: Rewriter, citer: Citer, goal: Node) -> StepId:
    terms, steps = rewriter.terms, rewriter.steps
    found: dict[Node, StepId] = {}

    def expand(node: Node, nesting: int) -> StepId:
        if terms.head(node) < 0 or terms.head(node) == HIDE or node in found:
            return found.get(node, NO_STEP)
        step = steps.congruence_of(node, [expand(part, nesting) for part in terms.arguments(node)])
        call = steps.result(node, step)
        function = rewriter.function(call)
        is_plain = not function.outer_rules and all(rule.theorem for rule in function.rules)
        for rule in function.rules if is_plain and nesting < NESTING else []:
            if rewriter.evaluator.is_ground(call) or not rule.theorem:
                break
            if _abbreviates(terms, rule) and (more := citer.rewrite_by(rule.theorem, call, True)):
                more = steps.chain(more, expand(steps.right(more), nesting + 1), False)
                step = steps.chain(step, more, False)
                break
        found[node] = step
        return step

    return expand(goal, 0)


def _abbreviates(terms: Terms, rule: Rule) -> bool:
    """Whether it has no condition, makes no case split, and repeats no variable."""
    theorem = rule.theorem
    assert theorem is not None
    if theorem.hypotheses or theorem.iff or rule.pattern != theorem.left or not rule.follows_acl2:
        return False
    if rule.shape or rule.swaps or rule.recursive_parts or rule.side_conditions:
        return False
    if max(terms.height(theorem.left), terms.height(theorem.right)) > SMALL_SIDE:
        return False
    heads = set(map(terms.head, subterms(terms, [theorem.right])))
    left, right = (_variables(terms, side).total() for side in (theorem.left, theorem.right))
    return heads.isdisjoint([IF_, NOT, IMPLIES, IFF]) and right <= left


def _variables(terms: Terms, pattern: Node) -> Counter[Node]:
    if terms.head(pattern) < 0:
        return Counter([pattern] if terms.head(pattern) == SLOT else [])
    return sum((_variables(terms, part) for part in terms.arguments(pattern)), Counter())
