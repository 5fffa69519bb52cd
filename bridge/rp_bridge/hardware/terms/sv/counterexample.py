"""Confirms a counterexample by having ACL2 evaluate the user's own conjecture."""

from collections.abc import Sequence

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.proof.writer import keyword
from rp_bridge.hardware.report.counterexample import Refuted, bit_ranges
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.formulas import key_text, run_in
from rp_bridge.hardware.terms.sv.opening import RUNS, SVL_RUN, SVTV_RUN, Opener
from rp_bridge.hardware.terms.syntax import conjuncts, function_name, subterms
from rp_engine.meta import Dotted, Prover, Term


def refute(claim: RunClaim, atom: Term, prover: Prover, cases: Sequence[Case]) -> None:
    """Raises if the goal is false on one of the cases, which have the inputs' values."""
    inputs, runs = claim.reader.inputs, 0
    if not all(term.variable for term in inputs):
        return
    for case in cases[: budgets.CONFIRMED_CASES]:
        signed = [_as_kind(value, *kind) for value, kind in zip(case, claim.kinds, strict=True)]
        evaluator = _Evaluator(dict(zip(inputs, signed, strict=True)), prover)
        try:
            if not evaluator.holds(prover.goal()):
                raise Refuted(evaluator.lines(atom, claim))
        except ValueError:
            return
        runs += evaluator.has_run
        if runs >= budgets.CONFIRMED_RUNS:
            return


def is_demanded(goal: Term) -> bool:
    """Whether the goal needs each of its comparisons about runs, and tests none of them."""
    pending, seen = [goal], set()
    while pending:
        term = pending.pop()
        name, arguments = function_name(term), term.arguments
        if term in seen or name in ("EQUAL", "<", "HOLDS"):
            continue
        seen.add(term)
        tests = arguments
        if name == "IF" and arguments[2].is_constant and not arguments[2].value:
            tests, pending = [], pending + arguments[:2]
        elif name == "NOT":
            tests, pending = [], pending + arguments
        elif name in ("IF", "IMPLIES"):
            tests, pending = arguments[:1], pending + arguments[1:]
        if any(function_name(part) in RUNS for test in tests for part in subterms(test)):
            return False
    return True


def _as_kind(bits: int, kind: object, width: int) -> int:
    if kind != keyword("signed"):
        return bits
    bits &= (1 << width) - 1
    return bits - (bits >> width - 1 << width)


class _Evaluator:
    """A variable that is no input of the design gets what a hypothesis equates it to, or 0."""

    def __init__(self, values: dict[Term, int], prover: Prover) -> None:
        self._prover = prover
        self._known = {term: prover.constant(value) for term, value in values.items()}
        facts = prover.assumptions()
        for term in subterms(prover.goal()):
            facts += conjuncts(term.arguments[0]) if function_name(term) == "IMPLIES" else []
        equations = [fact.arguments for fact in facts if function_name(fact) == "EQUAL"]
        self._equated = {x: y for sides in equations for x, y in (sides, sides[::-1])}
        self.has_run = False

    def holds(self, term: Term) -> bool:
        return self._value(term) != self._prover.constant(False)

    def lines(self, atom: Term, claim: RunClaim) -> list[str]:
        variables = [(term.variable.name, term) for term in self._known if term.variable]
        lines = [f"  {name} = {_text(self._value(term).value)}" for name, term in variables]
        if function_name(atom) != "EQUAL" or self.holds(atom):
            outputs = [(term, claim.reader.lookup(term)) for term in subterms(atom)]
            named = {
                key_text(found[1]): self._value(term).value for term, found in outputs if found
            }
            return lines + [f"  output {name} = {_text(value)}" for name, value in named.items()]
        left, right = sorted(atom.arguments, key=lambda side: not run_in(side))
        actual, expected = self._value(left).value, self._value(right).value
        if left != claim.run:
            return lines + _difference("The output", expected, actual)
        found, wanted = _entries(actual), _entries(expected)
        if [key for key, _ in found] != [key for key, _ in wanted]:
            return [*lines, f"The outputs are: {', '.join(key_text(key) for key, _ in found)}."]
        for (key, got), (_, value) in zip(found, wanted, strict=True):
            lines += _difference(key_text(key), value, got)
        return lines

    def _value(self, term: Term) -> Term:
        if term.is_constant:
            return term
        if term not in self._known:
            self._known[term] = (
                self._call(term)
                if term.function
                else self._value(self._equated.pop(term, self._prover.constant(0)))
            )
        return self._known[term]

    def _call(self, term: Term) -> Term:
        name, arguments, prover = function_name(term), term.arguments, self._prover
        if name == "IF":
            return self._value(arguments[1 if self.holds(arguments[0]) else 2])
        if name == "IMPLIES":
            return prover.constant(not self.holds(arguments[0]) or self.holds(arguments[1]))
        self.has_run |= name in RUNS
        assert term.function
        # A value that has been to the engine is no fast alist any more.
        function = "rpb::svl-run-on-any-alist" if name == SVL_RUN else term.function
        call = prover.call(function, *map(self._value, arguments))
        # SVTV-RUN itself would print its inputs and outputs.
        if name == SVTV_RUN and (opening := Opener(prover).run(call)):
            call = opening.right
        return prover.evaluate(call).right


def _entries(alist: list[Dotted]) -> list[tuple[object, object]]:
    pairs = [(entry.items, entry.tail) for entry in alist if isinstance(entry, Dotted)]
    return [(key, Dotted(rest, tail) if rest else tail) for (key, *rest), tail in pairs]


def _unknown_bits(value: object) -> int:
    """Of a 4vec, with all that are above its digits as one."""
    if not (isinstance(value, Dotted) and type(value.items[0]) is type(value.tail) is int):
        return 0
    bits = value.items[0] ^ value.tail
    return bits if bits > 0 else bits & (2 << bits.bit_length()) - 1


def _text(value: object) -> str:
    if isinstance(value, int):
        return f"{value:#x}"
    return "a vector with X or Z" if _unknown_bits(value) else "NIL" if value == [] else str(value)


def _difference(name: str, expected: object, actual: object) -> list[str]:
    if expected == actual:
        return []
    lines = [f"  expected = {_text(expected)}", f"  actual   = {_text(actual)}"]
    if unknown := _unknown_bits(actual):
        lines.append(f"{name} has X or Z in {bit_ranges(unknown)}.")
    elif isinstance(expected, int) and isinstance(actual, int):
        width = max(expected.bit_length(), actual.bit_length()) + 1
        lines.append(f"{name} differs in {bit_ranges((expected ^ actual) & (1 << width) - 1)}.")
    return lines
