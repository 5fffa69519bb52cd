"""What a look-up step refers to."""

from rp_engine.term.layout import Node


class Run:
    """Alists that are each one entry longer than the last, the first being one more than `base`."""

    def __init__(self, number: int, base: Node) -> None:
        self.number = number
        self.base = base
        self.alists: list[Node] = []
        # For each key, the places in `alists` whose newest entry has that key, ascending.
        self.positions: dict[Node, list[int]] = {}
