"""An incremental SAT solver over a network's wires, whose answers come with proofs."""

import os
import random
import tempfile
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from typing import Any, Self

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.network import Literal, wire_of
from rp_bridge.hardware.network.obligation import Obligation
from rp_bridge.hardware.network.simulation import Case
from rp_bridge.hardware.passes.sat.encoding import gate_clauses
from rp_bridge.hardware.passes.sat.lrat import Trimmer
from rp_bridge.hardware.search import Search, Stopped
from rp_bridge.hardware.steps import Clauses

# A lemma must hold whenever the gates do, so the solver may add no variables of its own.
# The other two would run again at each call.
_OPTIONS = {"lrat": 1, "binary": 1, "factor": 0, "lucky": 0, "preprocesslight": 0}
# The trimmer's offsets have 31 bits.
_LARGEST_LOG = (1 << 31) - 1


def checker_literal(literal: Literal) -> int:
    return 2 * literal if literal >= 0 else 2 * ~literal + 1


class CircuitSolver:
    """A wire's gate is encoded when a question first needs it, unless the wire is a cut point."""

    def __init__(
        self, obligation: Obligation[Any], search: Search, cut_points: Collection[int] = ()
    ) -> None:
        import pysolvers  # Most multipliers never need it.
        from pysat.solvers import Cadical300

        self.obligation, self.network, self._search = obligation, obligation.network, search
        self.cut_points = set(cut_points)
        self.variables: dict[int, int] = {}
        self.facts: list[Clauses] = []
        self._solver = Cadical300()
        self._solver.configure(_OPTIONS)
        self._log = self._solver.prfile = tempfile.TemporaryFile()
        stream = pysolvers.cadical300_tracepr(self._solver.cadical, self._log)
        self._flush = partial(pysolvers.flushpr, stream)
        self._model: list[int] = []
        for fact in obligation.facts:
            self.assume(fact)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._flush()  # Or C would write what is left to whichever file gets the descriptor next.
        self._solver.delete()

    def assume(self, fact: Clauses) -> None:
        self.facts.append(fact)
        self.encode(fact.wires)
        self._add(fact.clauses)

    def encode(self, wires: Iterable[int]) -> None:
        self._encode_gates([wire for wire in wires if self._is_new(wire)])

    def _is_new(self, wire: int) -> bool:
        if is_new := wire not in self.variables:
            self.variables[wire] = len(self.variables) + 1
        return is_new

    def _encode_gates(self, stack: list[int]) -> None:
        while stack:
            wire = stack.pop()
            if wire not in self.cut_points and (driver := self.obligation.driver(wire)):
                self._search.tick()
                clauses = gate_clauses(wire, *driver)
                stack += filter(self._is_new, [wire_of(x) for clause in clauses for x in clause])
                self._add(clauses)

    def remove_cut_points(
        self, wires: Iterable[int] | None = None, facts_below: Iterable[Clauses] = ()
    ) -> None:
        """Those, or all."""
        removed = self.cut_points.intersection(self.cut_points if wires is None else wires)
        self.cut_points -= removed
        self._encode_gates(sorted(removed.intersection(self.variables)))
        for fact in facts_below:
            self.assume(fact)

    def _external(self, literal: Literal) -> int:
        return self.variables[literal] if literal >= 0 else -self.variables[~literal]

    def _add(self, clauses: Iterable[Sequence[Literal]]) -> None:
        for clause in clauses:
            # The repetition makes the solver log the clause, as `Trimmer` needs.
            self._solver.add_clause([self._external(x) for x in (*clause, *clause[:1])])

    def can_be_true(self, literal: Literal | None, conflicts: int) -> bool | None:
        """Together with the facts. None if that is not decided within so many conflicts."""
        self.encode([] if literal is None else [wire_of(literal)])
        assumptions, answer = [] if literal is None else [self._external(literal)], None
        while answer is None and (share := min(conflicts, budgets.CONFLICTS_AT_ONCE)):
            before = self._solver.accum_stats()["conflicts"]
            self._solver.conf_budget(share)
            answer, conflicts = self._solver.solve_limited(assumptions), conflicts - share
            self._search.tick(self._solver.accum_stats()["conflicts"] - before)
        self._model = self._solver.get_model() or [] if answer else self._model
        return answer

    def prefer(self, literals: Iterable[Literal]) -> None:
        self._solver.set_phases(list(map(self._external, literals)))

    def model(self, wire: int) -> bool | None:
        """In the last one that was found. None if the wire played no part."""
        variable = self.variables.get(wire, 0)
        return self._model[variable - 1] > 0 if 0 < variable <= len(self._model) else None

    def cases(self) -> list[Case]:
        """The model, with random values for the inputs that play no part in it."""
        chance, network = random.Random(0), self.network
        ports = [list(map(self.model, network.port_wires(n))) for n in range(len(network.inputs))]

        def filled(bits: list[bool | None]) -> int:
            return sum((chance.getrandbits(1) if x is None else x) << n for n, x in enumerate(bits))

        return [list(map(filled, ports)) for _ in range(budgets.FILLINGS)]

    def proof_of(self, units: Sequence[Literal] = ()) -> Clauses:
        """Of literals whose complements cannot be true or, with none, that the facts cannot."""
        cited = [clause for fact in self.facts for clause in fact.clauses]
        numbers = {tuple(sorted(map(checker_literal, c))): n for n, c in enumerate(cited)}
        self._flush()
        if (size := os.fstat(self._log.fileno()).st_size) > _LARGEST_LOG:
            raise Stopped("the solver's proof is too long")
        with self._search.running("trimming", "bytes of LRAT"):
            log = os.pread(self._log.fileno(), size, 0)
            if len(log) != size or log[-1:] != b"\0":
                raise Stopped("the solver's proof is not whole, as on a full disk")
            trimmer = Trimmer(log, [0, *map(checker_literal, self.variables)], len(cited))
            keys = [-1] if -1 in trimmer.units or not units else list(map(checker_literal, units))
            if not all(key in trimmer.units for key in keys):
                raise Stopped("the solver's proof lacks what it has found")
            lines = [trimmer.units[key] for key in keys]
            results = trimmer.write(lines, lambda clause: numbers.get(tuple(clause), -1))
            self._search.tick(size)
        facts, wires = [fact.step for fact in self.facts], len(self.network)
        lemmas = trimmer.count - len(cited)
        step = self.obligation.block.add("resolution", facts, wires, lemmas, results, trimmer.texts)
        return Clauses(step, [[]] if keys == [-1] else [[unit] for unit in units])
