"""A conclusion with its hypotheses, and the steps from an accepted proof back to those terms."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

from rp_bridge.hardware.design.specification import Operation, Specification, value
from rp_bridge.hardware.proof.writer import ProofWriter
from rp_bridge.hardware.terms.reader import ClaimReader, TermReading
from rp_bridge.hardware.terms.syntax import Unreadable, constant_value, function_name, subterms
from rp_engine.meta import GiveUp, Prover, Step, Term


def cited(prover: Prover, theorem: str, *arguments: Any, **options: Any) -> Step:
    """Of a theorem that applies unless the user's rules are in the way."""
    if (step := prover.cite(f"rpb::{theorem}", *arguments, **options)) is None:
        raise GiveUp(f"The rules in force do not give back the hypotheses of {theorem.upper()}.")
    return step


def list_term(prover: Prover, terms: Sequence[Term]) -> Term:
    found = prover.constant(None)
    for term in reversed(terms):
        found = prover.call("cons", term, found)
    return found


def known_terms(prover: Prover) -> list[Term]:
    return [*prover.assumptions(), *(prover.call("not", t) for t in prover.assumptions(False))]


class Statement:
    """A hypothesis is left out if it cannot be read, or has one of the `unsure` terms."""

    def __init__(
        self,
        reader: ClaimReader,
        conclusion: Term,
        known: Sequence[Term],
        unsure: Collection[Term] = (),
    ) -> None:
        self.prover, self.writer = reader.prover, ProofWriter()
        self.whole = reader.truth(conclusion)
        self._is_implication = function_name(conclusion) == "IMPLIES"
        self.hypotheses: list[TermReading] = []
        for term in known:
            with contextlib.suppress(Unreadable):
                if not any(part in unsure for part in subterms(term)):
                    self.hypotheses.append(reader.truth(term))
        self.context: Specification = self.hypotheses[0].spec if self.hypotheses else 1
        for hypothesis in self.hypotheses[1:]:
            self.context = Operation("if", self.context, hypothesis.spec, 0)
        self.condition, self.claim = self.context, self.whole.spec
        if self._is_implication:
            own, self.claim = (part.spec for part in self.whole.parts)
            self.condition = Operation("if", self.context, own, 0) if self.hypotheses else own

    def constant(self, spec: Specification) -> Term:
        return self.prover.constant(self.writer.expression(spec))

    def holds(self, spec: Specification, values: Term) -> Term:
        return self.prover.call("rpb::claim-true-p", self.constant(spec), values)

    def implication(self, values: Term) -> Term:
        """What the checker's theorem shows."""
        return self.holds(Operation("if", self.condition, self.claim, 1), values)

    def conclude(self, proved: Step, unfolder: "ClaimUnfolder") -> Step:
        """From the conclusion to T, given that step for `implication`."""
        return unfolder.folded(self.whole, self.discharged(proved, unfolder))

    def discharged(self, proved: Step, unfolder: "ClaimUnfolder") -> Step:
        """From the truth of the conclusion's specification to T."""
        if self._is_implication and not self.hypotheses:
            return proved
        lemma = "implication-holds" if self._is_implication else "conclusion-holds"
        given, bindings = (
            [proved, self._context_holds(unfolder)],
            {"p": self.constant(self.context)},
        )
        goal = self.holds(self.whole.spec, unfolder.values)
        return cited(self.prover, lemma, bindings, match=goal, given=given)

    def _context_holds(self, unfolder: "ClaimUnfolder") -> Step:
        prover, values = self.prover, unfolder.values
        if not self.hypotheses:
            return cited(prover, "truth-of-t", match=self.holds(1, values))
        steps = []
        for hypothesis in self.hypotheses:
            assumed = prover.rewrite(hypothesis.term, iff=True)
            if not constant_value(assumed.right):
                raise GiveUp("The rules in force do not give back a hypothesis.")
            unfolded = unfolder.step(hypothesis, self.holds(hypothesis.spec, values))
            steps.append(prover.chain(unfolded, assumed))
        spec, step = self.hypotheses[0].spec, steps[0]
        for hypothesis, other in zip(self.hypotheses[1:], steps[1:], strict=True):
            spec = Operation("if", spec, hypothesis.spec, 0)
            step = cited(prover, "both-hold", match=self.holds(spec, values), given=[step, other])
        return step

    def is_refuted_by(self, ports: Sequence[int]) -> bool:
        """ACL2 evaluates the user's own terms, with those values for the ports."""
        prover, known = self.prover, dict[Term, Term]()

        def evaluated(term: Term) -> Term:
            if function_name(term) == "IF" and term not in known:
                test, *branches = term.arguments
                known[term] = evaluated(branches[not evaluated(test).value])
            elif not (term.is_constant or term in known):
                assert term.function
                call = prover.call(term.function, *map(evaluated, term.arguments))
                known[term] = prover.evaluate(call).right
            return known.get(term, term)

        for leaf in _leaves([self.whole, *self.hypotheses]):
            known[leaf.term] = prover.constant(value(leaf.spec, ports))
        truths = [evaluated(each.term).value for each in (self.whole, *self.hypotheses)]
        return not truths[0] and all(truths[1:])


def _leaves(readings: Sequence[TermReading]) -> Iterator[TermReading]:
    pending, seen = list(readings), set(readings)
    while pending:
        reading = pending.pop()
        fresh = [part for part in dict.fromkeys(reading.parts) if part not in seen]
        seen.update(fresh)
        pending += fresh
        if isinstance(reading.spec, Operation) and not reading.parts:
            yield reading


class ClaimUnfolder:
    """Leads from the value of a specification to its term. `values` is a list of the ports' terms.

    `whole_port` does so for a reading that has no lemma.
    """

    def __init__(
        self,
        prover: Prover,
        values: Term,
        whole_port: Callable[[TermReading, Term], Step] | None = None,
    ) -> None:
        self._prover, self.values, self._whole_port = prover, values, whole_port
        self._steps: dict[TermReading, Step] = {}
        self._tails: list[Step] = []

    def step(self, reading: TermReading, call: Term) -> Step:
        """`call` is of CLAIM-VALUE or CLAIM-TRUE-P, on the reading's specification."""
        if reading not in self._steps:
            if self._whole_port and not reading.lemma:
                step = self._whole_port(reading, call)
            else:
                step = cited(self._prover, reading.lemma, reading.bindings, match=call)
                if inner := self._within(step.right, iter(reading.parts)):
                    step = self._prover.chain(step, inner)
            if reading.then:
                step = self._prover.chain(step, reading.then)
            if step.right != reading.term:
                raise GiveUp("The rules in force rewrite a part of the claim in two ways.")
            self._steps[reading] = step
        return self._steps[reading]

    def folded(self, reading: TermReading, step: Step) -> Step:
        """From the term, given a step from the truth of its specification."""
        return self._prover.chain(self._prover.reverse(self.step(reading, step.left)), step)

    def _within(self, term: Term, parts: Iterator[TermReading]) -> Step | None:
        name = function_name(term)
        if name in ("CLAIM-VALUE", "CLAIM-TRUE-P"):
            return self.step(next(parts), term)
        if name == "NTH":
            return self.port(term.arguments[0].value)
        steps = [self._within(argument, parts) for argument in term.arguments]
        return self._prover.congruence(term, steps) if any(steps) else None

    def port(self, number: int) -> Step:
        """From the call of NTH."""
        prover, constant = self._prover, self._prover.constant
        while (count := len(self._tails)) <= number:
            tail = prover.call("nthcdr", constant(count), self.values)
            if count:
                step = cited(prover, "later-values", {"m": constant(count - 1)}, match=tail)
                self._tails.append(self._taken_apart(step, self._tails[-1]))
            else:
                self._tails.append(cited(prover, "first-values", match=tail))
        nth = prover.call("nth", constant(number), self.values)
        return self._taken_apart(cited(prover, "one-of-the-values", match=nth), self._tails[number])

    def _taken_apart(self, step: Step, tail: Step) -> Step:
        """The step ends in the CAR or the CDR of the tail."""
        step = self._prover.chain(step, self._prover.congruence(step.right, [tail]))
        return self._prover.chain(
            step, cited(self._prover, "parts-of-the-values", match=step.right)
        )
