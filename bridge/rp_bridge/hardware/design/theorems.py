"""A claim about a clocked design as a formula, in the terms of acl2_books/lib/unit/clocked.lisp."""

from collections.abc import Sequence

from rp_bridge.hardware.design.book_text import Form, name_string
from rp_bridge.hardware.design.claims import Claim, Handshake
from rp_bridge.hardware.design.formulas import Formulas, term
from rp_bridge.hardware.design.operands import Operand
from rp_bridge.hardware.design.settings import Fixed, Held
from rp_bridge.hardware.design.specification import (
    ARITHMETIC,
    SLICES,
    Operation,
    Specification,
    parts,
    slices,
    with_slices,
)


def is_arithmetic(claim: Claim) -> bool:
    """Then its equation stands by itself, and is a rewrite rule."""
    kinds = {part[0] for part in parts(claim.left, claim.right)}
    is_bare = claim.is_modular and claim.condition == 1 and not claim.names and not claim.when
    return is_bare and kinds <= {*SLICES, *ARITHMETIC, ">>", "min", "max"}


class ClaimFormula:
    """`design` and `reference` are the names of constants."""

    def __init__(self, claim: Claim, design: str, reference: str) -> None:
        self._claim = claim
        self._runs = {"output": (design, "start"), "reference": (reference, "reference-start")}
        self._terms: list[Form] = list(map(self._term, claim.operands))
        self._variables = list(map(self._variable, claim.operands))

    def formula(self) -> Form:
        claim = self._claim
        if is_arithmetic(claim):
            conclusion = self._equation(Formulas(self._terms), *claim.sides)
        elif claim.when:
            conclusion = self._handshake(claim.when)
        else:
            conclusion = self._holds(claim.sides, claim.names)
        hypotheses = list(map(_hypothesis, claim.hypotheses))
        if not hypotheses:
            return conclusion
        return ["implies", ["and", *hypotheses] if hypotheses[1:] else hypotheses[0], conclusion]

    def _term(self, operand: Operand) -> str:
        port, cycle = name_string(operand.port), "cycle" if operand.cycle is None else operand.cycle
        if operand.kind == "input":
            return f"(rpb::input-at stimulus {port} {cycle})"
        design, start = self._runs[operand.kind]
        return f"(rpb::output-at {design} {port} stimulus {start} {self._claim.first} {cycle})"

    def _variable(self, operand: Operand) -> str:
        port, cycle, kind = operand
        if kind == "reference":
            return f"reference_{port}"
        is_usual = cycle in (None, 0 if kind == "input" else self._claim.last)
        return port if is_usual else f"{port}_{cycle}"

    def _equation(self, formulas: Formulas, left: Specification, right: Specification) -> Form:
        if not self._claim.is_modular:
            return formulas.test(left)
        return [f"rpb::low-bits-equal {self._claim.width}", *map(formulas.number, (left, right))]

    def _holds(self, sides: Sequence[Specification], names: dict[Specification, str]) -> Form:
        formulas = self._bound([self._claim.condition, *sides], names)
        return self._under_condition(formulas, self._equation(formulas, *sides))

    def _bound(self, specs: Sequence[Specification], names: dict[Specification, str]) -> Formulas:
        formulas = Formulas(self._terms)
        formulas.bind(specs, self._variables, names)
        return formulas

    def _under_condition(self, formulas: Formulas, body: Form) -> Form:
        if self._claim.condition != 1:
            body = ["implies", formulas.test(self._claim.condition), body]
        return ["rpb::holds", _within(formulas, body)]

    def _handshake(self, when: Handshake) -> Form:
        """Each slice that is read in the first such cycle becomes an operand of its own."""
        claim, cycles, inner = self._claim, f"cycle (1 {when.last})", Formulas(self._terms)
        inner.bind([when.test], [], {})
        test = _within(inner, inner.test(when.test))
        picked: dict[Operation, Operation] = {}
        for part in slices(*claim.sides):
            kind, number, low, width = part
            if claim.operands[number].cycle is None:
                picked[part] = Operation(kind, len(self._terms), 0, width)
                bits = term(Operation("unsigned", number, low, width), self._terms)
                self._terms.append([f"rpb::in-first-cycle {cycles}", test, bits])
                self._variables.append(self._variables[number])

        def in_first_cycle(spec: Specification) -> Specification:
            return with_slices(spec, lambda part: picked.get(part, part))

        names = {in_first_cycle(spec): name for spec, name in claim.names.items()}
        arrives: Form = [f"rpb::in-some-cycle {cycles}", test]
        return [
            "and",
            self._under_condition(self._bound([claim.condition], claim.names), arrives),
            self._holds(list(map(in_first_cycle, claim.sides)), names),
        ]


def _within(formulas: Formulas, body: Form) -> Form:
    return ["let*", formulas.bindings, body] if formulas.bindings else body


def _hypothesis(hypothesis: Fixed | Held) -> str:
    port, cycles = name_string(hypothesis.port), f":cycles ({hypothesis.first} {hypothesis.last})"
    if isinstance(hypothesis, Held):
        return f"(rpb::input-holds stimulus {port} {cycles})"
    bits = f":bits ({hypothesis.low + hypothesis.width - 1} {hypothesis.low})"
    return f"(rpb::input-is stimulus {port} {term(hypothesis.value, [])} {bits} {cycles})"
