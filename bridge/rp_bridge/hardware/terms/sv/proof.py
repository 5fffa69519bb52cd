"""The front end for a run of SV or SVL, which acl2_books/lib/sv/front-end.lisp checks."""

from functools import partial
from typing import Any

from rp_bridge.hardware.design.specification import slices
from rp_bridge.hardware.network.obligation import Obligation, WordEquation, sides_of
from rp_bridge.hardware.proof.writer import cells_constant, keyword
from rp_bridge.hardware.prove import Unconfirmed
from rp_bridge.hardware.search import Stopped
from rp_bridge.hardware.terms.proving import find_proof
from rp_bridge.hardware.terms.reader import TermReading
from rp_bridge.hardware.terms.statement import ClaimUnfolder, Statement, cited, list_term
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.counterexample import is_demanded, refute
from rp_bridge.hardware.terms.sv.listing import ListedLogic, Row
from rp_bridge.hardware.terms.sv.sources import RunReader
from rp_bridge.hardware.terms.syntax import Unreadable
from rp_engine.meta import Prover, Step, Term


class RunProof:
    def __init__(self, atom: Term, run: Term, prover: Prover) -> None:
        self._atom, self._prover = atom, prover
        self._claim = claim = RunClaim(atom, run, prover)
        self._refute = partial(refute, claim, atom, prover)
        self._names: list[Any] | None = None
        self._by_names = self._output_by_output() if run in atom.arguments else None
        self._conclusion = self._by_names.right if self._by_names else atom
        self._reader = RunReader(claim, self._conclusion, self._names, prover, self._refute)
        self._equal_rails: list[Step] = []

    def _output_by_output(self) -> Step:
        """Of an equation about the whole alist: from one about OUTPUTS-BY-NAME to a conjunction."""
        prover, run = self._prover, self._claim.run
        other = next((side for side in self._atom.arguments if side != run), run)
        self._names = [key for key, _ in self._claim.reader.entries(other)]

        def opened(equation: Term) -> Step:
            step = cited(prover, "equal-to-outputs-by-name", match=equation)
            if step.right.is_constant:
                return step
            rest = [None, opened(step.right.arguments[1]), None]
            return prover.chain(step, prover.congruence(step.right, rest))

        named = prover.call("rpb::outputs-by-name", prover.constant(self._names), run)
        return opened(prover.call("equal", named, other))

    def step(self) -> Step:
        """To T or, if the comparison is never true, to NIL."""
        try:
            return self._decided(self._conclusion)
        except Unconfirmed:
            if self._by_names:
                raise
        return self._decided(self._prover.call("not", self._conclusion))

    def _decided(self, conclusion: Term) -> Step:
        prover, reader = self._prover, self._reader
        whole = conclusion
        for rails in reversed(reader.rails.values()):
            whole = prover.call("if", prover.call("equal", *rails), whole, prover.constant(None))
        statement = Statement(reader, whole, self._claim.known, reader.rails)
        accepted, self._arguments = self._accepted(statement)
        parts = self._arguments["parts"] = accepted.left.arguments[-1]
        self._given, self._unfolder = [accepted], ClaimUnfolder(prover, parts, self._whole_port)
        implication = statement.implication(parts)
        proved = cited(
            prover, "run-claim-holds", self._arguments, match=implication, given=[accepted]
        )
        step, reading = statement.discharged(proved, self._unfolder), statement.whole
        for _ in reader.rails:
            (first, reading, _), both = reading.parts, step
            constants = {"p": statement.constant(first.spec), "q": statement.constant(reading.spec)}
            one, step = (
                cited(prover, lemma, constants, match=statement.holds(x.spec, parts), given=[both])
                for lemma, x in (("first-holds", first), ("second-holds", reading))
            )
            self._equal_rails.append(self._unfolder.folded(first, one))
        if conclusion != self._conclusion:
            [reading] = reading.parts
            negated = statement.holds(reading.spec, parts)
            step = cited(prover, "negation-holds", match=negated, given=[step])
        step = self._unfolder.folded(reading, step)
        if not self._by_names:
            return step
        whole_alist = cited(
            prover, "equal-to-all-outputs", self._arguments, match=self._atom, given=[accepted]
        )
        return prover.chain(whole_alist, self._by_names, step)

    def _whole_port(self, reading: TermReading, call: Term) -> Step:
        prover = self._prover
        step = cited(
            prover, "value-of-a-whole-source", self._arguments, match=call, given=self._given
        )
        step = prover.chain(step, self._unfolder.port(step.right.arguments[0].value))
        if step.right == reading.term:
            return step
        plain = cited(prover, "output-with-equal-rails", match=step.right, given=self._equal_rails)
        return prover.chain(step, plain)

    def _words(self, statement: Statement) -> list[Row]:
        """Of an input with no bound, only the bits that are read."""
        read = slices(statement.condition, statement.claim)
        ends = [
            max((low + width for _, port, low, width in read if port == number), default=0)
            for number in range(len(self._reader.sources))
        ]
        pairs = zip(self._reader.sources, ends, strict=True)
        return [source.word if source.fit else source.word[:end] for source, end in pairs]

    def _accepted(self, statement: Statement) -> tuple[Step, dict[str, Term]]:
        """That the checker accepts a proof; and the arguments of that fact, by name."""
        prover, claim, sources = self._prover, self._claim, self._reader.sources
        rows = self._words(statement)
        logic = ListedLogic(self._reader.listing, rows, claim.reader.inputs)
        outputs = [n for n, source in enumerate(sources) if source.term not in claim.reader.inputs]
        words = {n: dict(enumerate(logic.wires(row))) for n, row in enumerate(rows) if row}
        goal = WordEquation(
            *sides_of(statement.claim, outputs), words, [source.name for source in sources], outputs
        )._replace(condition=statement.condition, stated=statement.claim)
        obligation = Obligation(logic.network, goal, logic.inputs)
        prover.say(f"searching {len(logic.network.cells):,} cells of the design")

        def is_final(stop: Stopped) -> bool:
            return not isinstance(stop, Unconfirmed) and is_demanded(prover.goal())

        proof = find_proof(
            obligation,
            prover,
            lambda cases: self._refute(list(map(logic.values, cases))),
            is_final=is_final,
        )
        listed = [
            [keyword(s.part), s.formula, s.fit and keyword(s.fit), *logic.literals(row)]
            for s, row in zip(sources, rows, strict=True)
        ]
        names = True if self._names is None else self._names
        stated = {"names": prover.constant(names), "sources": prover.constant(listed)}
        stated |= {
            name: statement.constant(getattr(statement, name)) for name in ("condition", "claim")
        }
        parts = logic.leaves(), cells_constant(logic.network), statement.writer.steps(proof)
        found = dict(zip(("leaves", "core", "steps"), map(prover.constant, parts), strict=True))
        return self._cited(claim.arguments() | stated | found), stated | {"outputs": claim.run}

    def _cited(self, bindings: dict[str, Term]) -> Step:
        prover, claim = self._prover, self._claim
        values, nothing = list_term(prover, claim.reader.inputs), prover.constant(None)

        def folded(function: str, formula: Term, outputs: Term, term: Term) -> Step:
            """From the term to the value of its formula."""
            opened = prover.rewrite(prover.call(function, formula, values, outputs))
            if opened.right != term:
                raise Unreadable("the rules in force rewrite one of its parts in two ways")
            return prover.reverse(opened)

        steps: list[Step | None] = [None] * len(claim.opened.arguments)
        steps[1] = folded(
            "rpb::formula-value", bindings["alist"], nothing, claim.opened.arguments[1]
        )
        run = prover.congruence(claim.opened, steps)
        parts = list_term(prover, [source.term for source in self._reader.sources])
        facts = [
            prover.chain(claim.opening, run) if claim.opening else run,
            folded("rpb::part-values", bindings["sources"], claim.run, parts),
        ]
        check = prover.call(f"{claim.checker}-proof-p", *bindings.values())
        given = [prover.evaluate(check, prover.constant(True)), *claim.facts]
        given += [_as_fact(step, prover) for step in facts]
        bindings = bindings | {"values": values, "outputs": claim.run, "parts": parts}
        theorem = f"{claim.checker.removeprefix('rpb::')}-run-is-proved"
        return cited(prover, theorem, bindings, given=given)


def _as_fact(step: Step, prover: Prover) -> Step:
    """That the call of EQUAL on the step's sides is true."""
    same = prover.congruence(prover.call("equal", step.left, step.right), [step, None])
    return prover.chain(same, cited(prover, "equal-to-itself", match=same.right))
