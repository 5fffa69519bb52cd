"""What a step refers to that looks up a key, or passes writes."""

from typing import Any

from rp_engine.term.layout import NO_NODE, Node


class Run:
    """Alists or memories that each have one entry more than the last, the first than `base`."""

    def __init__(self, number: int, base: Node) -> None:
        self.number = number
        self.base = base
        self.versions: list[Node] = []
        # For each key that is repeated, the places in `versions` that add it, ascending.
        self.positions: dict[Node, list[int]] = {}
        # For memories: the S-expression of the read, and the term that its keys are added to.
        self.read = self.origin = NO_NODE
        # For each memory, the lemma that lets the read pass its write, that write's key and value.
        self.writes: dict[Node, tuple[Any, Node, Node]] = {}
