"""The assumptions in force, found by what they are about."""

from collections.abc import Callable, Iterable

from rp_engine.proof.layout import NO_STEP, StepId
from rp_engine.rewriting.context import Context
from rp_engine.term.layout import Node


def epoch(context: Context) -> StepId:
    """Names the present assumptions: they are a stack, so the newest stands for all."""
    count = context.assumption_count()
    return context.assumption(count - 1) if count else NO_STEP


class AssumptionIndex:
    """Catches up with the context whenever it is asked."""

    def __init__(self, context: Context, keys_of: Callable[[StepId], Iterable[Node]]) -> None:
        self.context = context
        self.keys_of = keys_of
        self.indexed: list[tuple[StepId, list[Node]]] = []
        self.epoch = NO_STEP
        self.facts: dict[Node, list[StepId]] = {}

    def about(self, key: Node) -> list[StepId]:
        return self.current().get(key, [])

    def current(self) -> dict[Node, list[StepId]]:
        context, indexed = self.context, self.indexed
        if epoch(context) == self.epoch:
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
        self.epoch = epoch(context)
        return self.facts
