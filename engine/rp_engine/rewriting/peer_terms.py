"""Runs RP-Rewriter's meta functions on terms of the kind that they expect.

There `(list a b)` stands for a nest of CONS, `(rp 'p x)` for `x` with the side condition `(p x)`,
and `(falist 'table x)` for a fast alist `x` with a table of its entries. The engine has none of
these, so it puts them into each input, and takes them out of the result.
"""

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.citation import Citer
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.compiler import Formula, compile_theorems
from rp_engine.term.atoms import Symbol, acl2, keyword
from rp_engine.term.layout import (
    CONS,
    EQUAL,
    IF_,
    IMPLIES,
    LIST_,
    NIL,
    NO_NODE,
    NOT,
    PAIR,
    QUOTE,
    Node,
    T,
)
from rp_engine.term.syntax import PEER_HOLDERS, read_term
from rp_engine.term.values import Stored
from rp_engine.term.walk import subterms


class PeerTerms:
    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.terms, self.steps, self.context = rewriter.terms, rewriter.steps, rewriter.context
        self.citer = Citer(rewriter.backchainer)
        self.wrapper = self.terms.atom(acl2("rp"))
        # Where results have had a LIST: as this argument of this function, or as the whole result.
        self.list_places: set[tuple[Node, int]] = set()
        self.lists: set[Node] = set()
        self.results_seen: set[Node] = set()

    def run(self, name: Node, node: Node) -> tuple[StepId, Node]:
        """Returns the step to the result, and the marks of its parts that are done."""
        terms, rewriter = self.terms, self.rewriter
        plain, spelled, facts = self._input(node)
        function, *arguments = terms.items(plain)
        tabled = terms.listing([function, *map(self._with_table, arguments)], NIL)
        # The engine does not know which alists were fast, so it offers each both ways.
        for form in dict.fromkeys([tabled, plain]):
            answer = rewriter.oracle.require("meta", name, Stored(form))
            result = form if answer == NIL else terms.car(answer)
            new = node if result == form else read_term(terms, result, None, PEER_HOLDERS)
            if new not in (node, spelled):
                break
        else:
            return NO_STEP, NIL
        self._note_lists(result)
        if terms.car(result) == LIST_:
            self.lists.add(new)
        claim = rewriter.oracle.ask("peer-claim", Stored(form), Stored(result))
        if claim:
            source = [terms.car(claim), terms.atom(keyword("peer")), name, form]
            lemma = Formula(
                name, terms, terms.items(terms.cdr(claim)), {}, terms.listing(source, NIL), True
            )
            step = self._cite(lemma, spelled, facts)
        else:
            step = rewriter.connectives.defer_equation(spelled, new, name)
        step = step and self.steps.chain(rewriter.evaluator.align(node, spelled), step, False)
        return step, self._marks(result, terms.cdr(answer), {})

    def _input(self, root: Node) -> tuple[Node, Node, dict[Node, StepId]]:
        """Its S-expression, the term for which that stands, and the proofs of its side conditions.

        That term has calls of CONS where a LIST ends in a constant.
        """
        terms, evaluator = self.terms, self.rewriter.evaluator
        assumed: dict[Node, list[StepId]] = {}
        for fact in map(self.context.assumption, range(self.context.assumption_count())):
            if self._is_side_condition(fact):
                assumed.setdefault(terms.argument(self.steps.left(fact), 0), []).append(fact)
        views: dict[Node, tuple[Node, Node]] = {}
        facts: dict[Node, StepId] = {}

        def view(node: Node, is_list: bool) -> tuple[Node, Node]:
            members = self._members(node) if is_list or node in self.lists else None
            if not members:
                return views.get(node) or (evaluator.quoted(node), node)
            parts, spelled = [view(member, False) for member in members], NIL
            for _, part in reversed(parts):
                spelled = terms.binary(CONS, part, spelled)
            return terms.listing([LIST_, *(form for form, _ in parts)], NIL), spelled

        for node in subterms(terms, [root]):
            head = terms.head(node)
            form, spelled = NO_NODE, node
            if head > 0:
                arguments = enumerate(terms.arguments(node))
                parts = [view(part, (head, n) in self.list_places) for n, part in arguments]
                form = terms.listing([head, *(form for form, _ in parts)], NIL)
                spelled = terms.call(head, [part for _, part in parts])
            form = form or evaluator.quoted(node)
            known = [*assumed.get(node, ()), *self.context.side_conditions(node)]
            for fact in dict.fromkeys(known) if node != root else ():
                stated = self.steps.left(fact)
                if self._is_side_condition(fact) and terms.argument(stated, 0) == node:
                    condition = terms.unary(terms.head(stated), spelled)
                    facts[condition] = self.steps.transfer(fact, evaluator.align(stated, condition))
                    predicate = evaluator.quoted(terms.head(stated))
                    form = terms.listing([self.wrapper, predicate, form], NIL)
            views[node] = form, spelled
        return *views[root], facts

    def _with_table(self, form: Node) -> Node:
        """Wraps it in FALIST if it builds an alist whose keys are constants."""
        terms, quoted = self.terms, self.rewriter.evaluator.quoted
        pairs, rest = [], form
        while terms.car(rest) == CONS:
            _, pair, rest = terms.items(rest)
            pairs.append(pair)
        if not pairs or terms.car(rest) != QUOTE:
            return form
        constants = self._members(terms.items(rest)[1])
        if constants is None:
            return form
        entries = []
        for pair in [*pairs, *map(quoted, constants)]:
            function, *parts = terms.items(pair) or [NIL]
            if function == QUOTE and terms.head(parts[0]) == PAIR:
                entries.append(terms.pair(terms.car(parts[0]), quoted(terms.cdr(parts[0]))))
            elif function == CONS and terms.car(parts[0]) == QUOTE:
                entries.append(terms.pair(terms.items(parts[0])[1], parts[1]))
            else:
                return form
        table = quoted(terms.listing(entries, NIL))
        return terms.listing([terms.atom(Symbol("RP", "FALIST")), table, form], NIL)

    def _is_side_condition(self, fact: StepId) -> bool:
        terms, node = self.terms, self.steps.left(fact)
        is_unary = terms.head(node) > 0 and terms.head(node) != NOT and terms.count(node) == 1
        return is_unary and self.steps.right(fact) == T

    def _members(self, node: Node) -> list[Node] | None:
        """Of a term that builds a true list."""
        terms, members = self.terms, []
        while terms.head(node) == CONS:
            members.append(terms.argument(node, 0))
            node = terms.argument(node, 1)
        while terms.head(node) == PAIR:
            members.append(terms.car(node))
            node = terms.cdr(node)
        return members if node == NIL else None

    def _note_lists(self, form: Node) -> None:
        terms = self.terms
        if terms.head(form) != PAIR or terms.car(form) == QUOTE or form in self.results_seen:
            return
        self.results_seen.add(form)
        function, *parts = terms.items(form)
        for position, part in enumerate(parts):
            if terms.car(part) == LIST_:
                self.list_places.add((function, position))
            self._note_lists(part)

    def _marks(self, form: Node, marks: Node, seen: dict[tuple[Node, Node], Node]) -> Node:
        """The same marks for the term without its wrappers. RP-Rewriter leaves a LIST as it is."""
        terms = self.terms
        if terms.head(form) != PAIR or terms.car(form) == QUOTE:
            return marks
        if terms.car(form) == LIST_ or marks != NIL and terms.head(marks) != PAIR:
            return T
        if (form, marks) not in seen:
            function, *parts = terms.items(form)
            rest, inner = terms.cdr(marks), []
            for part in parts:
                has_more = terms.head(rest) == PAIR
                inner.append(self._marks(part, terms.car(rest) if has_more else rest, seen))
                rest = terms.cdr(rest) if has_more else rest
            holds = PEER_HOLDERS.get(terms.value(function)) == len(parts) - 1  # type: ignore[arg-type]
            seen[form, marks] = inner[-1] if holds else terms.listing([NIL, *inner], NIL)
        return seen[form, marks]

    def _cite(self, lemma: Formula, old: Node, facts: dict[Node, StepId]) -> StepId:
        """It is `(implies (and fact...) (and (equal old new) condition...))`. Learns the last."""
        terms, connectives = self.terms, self.rewriter.connectives
        conclusion, hypotheses = read_term(terms, terms.car(lemma.lemma)), []
        if terms.head(conclusion) == IMPLIES:
            given, conclusion = terms.arguments(conclusion)
            hypotheses = [facts.get(condition, NO_STEP) for condition in self._conjuncts(given)]
        equality, *conditions = self._conjuncts(conclusion)
        # A goal may call RP itself, which would be taken for a wrapper.
        is_about_old = terms.head(equality) == EQUAL and terms.argument(equality, 0) == old
        if not all(hypotheses) or not is_about_old:
            return NO_STEP
        (theorem,) = compile_theorems(terms, lemma)
        rest = self.citer.derive(theorem, hypotheses, terms.arguments(conclusion))
        proved = []
        for _ in conditions:
            node = self.steps.left(rest)
            first, others, _ = terms.arguments(node)
            proved.append(connectives.cite("when-and-is-true", first, others, rest, NO_STEP))
            rest = self.steps.transfer(rest, self.steps.choose(node, True, proved[-1]))
        equation, *learned = [*proved, rest]
        for condition, fact in zip(conditions, learned, strict=True):
            if not self.context.known(condition):
                self.context.learn(fact)
            if self.steps.right(self.context.known(condition)) == T:
                self.context.attach(terms.argument(condition, 0), condition)
        new = terms.argument(equality, 1)
        return connectives.cite("when-equal-is-true", old, new, equation, NO_STEP)

    def _conjuncts(self, node: Node) -> list[Node]:
        found = []
        while self.terms.head(node) == IF_:
            found.append(self.terms.argument(node, 0))
            node = self.terms.argument(node, 1)
        return [*found, node]
