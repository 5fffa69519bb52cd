"""The assumptions in force, found by what they are about."""

from collections.abc import Callable, Iterable

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.context import Context
from rp_engine.term.layout import Node

Epoch = tuple[StepId, tuple[StepId, ...]]


class Assumptions:
    def __init__(self, context: Context) -> None:
        self.context = context
        # An assumption that is being simplified is hidden, or it would prove itself and be lost.
        self.hidden: tuple[StepId, ...] = ()

    def newest(self) -> StepId:
        count = self.context.assumption_count()
        return self.context.assumption(count - 1) if count else NO_STEP

    def epoch(self) -> Epoch:
        """Names the present assumptions: they are a stack, so the newest stands for all."""
        return self.newest(), self.hidden


class AssumptionIndex:
    """Catches up with the context whenever it is asked."""

    def __init__(
        self, assumptions: Assumptions, keys_of: Callable[[StepId], Iterable[Node]]
    ) -> None:
        self.assumptions = assumptions
        self.keys_of = keys_of
        self.indexed: list[tuple[StepId, list[Node]]] = []
        self.newest = NO_STEP
        self.facts: dict[Node, list[StepId]] = {}

    def about(self, key: Node) -> list[StepId]:
        return [fact for fact in self.current().get(key, ()) if fact not in self.assumptions.hidden]

    def current(self) -> dict[Node, list[StepId]]:
        context, indexed = self.assumptions.context, self.indexed
        if self.assumptions.newest() == self.newest:
            return self.facts
        count = context.assumption_count()
        while indexed and (
            len(indexed) > count or indexed[-1][0] != context.assumption(len(indexed) - 1)
        ):
            for key in indexed.pop()[1]:
                self.facts[key].pop()
                if not self.facts[key]:
                    del self.facts[key]
        for position in range(len(indexed), count):
            fact = context.assumption(position)
            indexed.append((fact, list(dict.fromkeys(self.keys_of(fact)))))
            for key in indexed[-1][1]:
                self.facts.setdefault(key, []).append(fact)
        self.newest = self.assumptions.newest()
        return self.facts
