"""The lemmas of our own books that reasoning cites. ACL2 sends each when it is first needed."""

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.citation import Citer
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.library import Library
from rp_engine.rules.rule import Theorem
from rp_engine.term.atoms import Symbol, keyword
from rp_engine.term.layout import Node
from rp_engine.term.values import Stored, to_node


def ours(name: str) -> Symbol:
    return Symbol("RPB", name.upper())


class Lemmas:
    def __init__(self, rewriter: Rewriter, library: Library) -> None:
        self.terms = rewriter.terms
        self.oracle = rewriter.oracle
        self.library = library
        self.citer = Citer(rewriter.backchainer)
        self.found: dict[str, list[Theorem]] = {}
        self.tables: dict[str, dict[Node, list[Theorem]]] = {}

    def parts(self, name: str) -> list[Theorem]:
        if name not in self.found:
            terms, library, symbol = self.terms, self.library, ours(name)
            if name not in library.lemmas:
                rules = self.oracle.require("theorem", terms.atom(symbol))
                description = to_node(terms, [[keyword("lemma"), symbol], symbol, Stored(rules)])
                library.lemmas[name] = library.describe(terms, symbol, description)
            compiled = library.rules(terms, library.lemmas[name])
            self.found[name] = [rule.theorem for rule in compiled if rule.theorem is not None]
        return self.found[name]

    def about(self, name: str, function: Node) -> list[Theorem]:
        """The parts of a lemma whose conclusions have a call of the function as first argument."""
        if name not in self.tables:
            table = self.tables[name] = {}
            for theorem in self.parts(name):
                subject = self.terms.argument(theorem.left, 0)
                table.setdefault(self.terms.head(subject), []).append(theorem)
        return self.tables[name].get(function, [])

    def derive(self, name: str, facts: list[StepId], *about: Node) -> StepId:
        """By the first part that fits. See `Citer.derive`."""
        for theorem in self.parts(name):
            if step := self.citer.derive(theorem, facts, list(about)):
                return step
        return NO_STEP
