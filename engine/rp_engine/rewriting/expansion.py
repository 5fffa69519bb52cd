"""ACL2's `:expand` hint: opens the calls that it names, enabled or not, ahead of every rule."""

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.citation import Citer
from rp_engine.rewriting.normalizer import ALL_NEW
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import Compiler, Formula, compile_theorems
from rp_engine.rules.library import plain_rule
from rp_engine.rules.programs import slots_in
from rp_engine.rules.rule import Bindings, ExpandHint, Rule
from rp_engine.term.layout import Node
from rp_engine.term.syntax import TermReader


class Expander:
    def __init__(self, rewriter: Rewriter, hint: Node) -> None:
        """`hint` is the constant `(theorem free-variables term)`."""
        self.rewriter = rewriter
        self.terms = terms = rewriter.terms
        self.citer = Citer(rewriter.backchainer)
        self.name, free, form = terms.items(hint)
        compiler, variables = Compiler(terms), terms.items(free)
        self.pattern = TermReader(
            terms, terms, lambda v: compiler.slot(v) if v in variables else terms.variable(v)
        ).read(form)
        self.slot_count = compiler.slot_count
        self.has_slots = [bool(slots_in(terms, part)) for part in terms.arguments(self.pattern)]
        rules = terms.items(rewriter.oracle.require("theorem", self.name))
        self.theorems = [
            theorem
            for theorem in compile_theorems(terms, Formula(self.name, terms, rules))
            if terms.head(theorem.left) == terms.head(self.pattern)
        ]
        self.rules = [plain_rule(theorem, theorem.left) for theorem in self.theorems]
        # A call may hold another of the same function, as in `(f (f x))`.
        self.comparing = False

    def install(self) -> None:
        any_call = self.terms.call(self.terms.head(self.pattern), [])
        self.rewriter.put_first(Rule(self.name, any_call, None, ExpandHint(self.apply)))

    def apply(self, node: Node, iff: bool) -> StepId:
        if self.comparing or not self._is_named(node):
            return NO_STEP
        for theorem, rule in zip(self.theorems, self.rules, strict=True):
            if iff or not theorem.iff:
                if step := self.citer.instantiate(self.rewriter, rule, node):
                    return step
        return NO_STEP

    def _is_named(self, node: Node) -> bool:
        matcher = self.rewriter.matcher
        parts = zip(self.terms.arguments(self.pattern), self.terms.arguments(node), strict=True)
        bindings = matcher.open_bindings(self.slot_count)
        self.comparing = True
        named = all(
            self._fits(*pair, has_slots, bindings)
            for pair, has_slots in zip(parts, self.has_slots, strict=True)
        )
        self.comparing = False
        matcher.close_bindings(bindings)
        return named

    def _fits(self, part: Node, argument: Node, has_slots: bool, bindings: Bindings) -> bool:
        """The argument is in normal form, which the user could not be expected to write."""
        rewriter = self.rewriter
        if has_slots:
            return bool(rewriter.matcher.match(part, argument, bindings))
        if part == argument:
            return True
        return rewriter.steps.result(part, rewriter.rewrite(part, False, ALL_NEW)) == argument
