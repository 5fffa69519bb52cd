"""Windows: the gates between some wires and a few leaves, small enough for a truth table."""

from collections.abc import Container, Iterable, Iterator

from rp_bridge.multiplier.logic import Logic

_STEP = 4
_MAX_GATES = 150
_PRIVATE_LEAVES = 3


def growing_windows(logic: Logic, roots: Iterable[int], largest: int) -> Iterator[list[int]]:
    """The leaves of ever larger windows. Each grows where it gains the fewest leaves."""
    fanins, levels, input_bits = logic.fanins, logic.levels, logic.circuit.input_bits
    leaves = set(roots)
    seen = set(leaves)
    for size in range(_STEP, largest + 1, _STEP):
        before = len(seen), len(leaves)
        while len(seen) < _MAX_GATES:
            choices = [
                (len([fanin for fanin in fanins[leaf] if fanin not in seen]), -levels[leaf], leaf)
                for leaf in leaves
                if leaf >= input_bits
            ]
            if not choices:
                break
            gained, _, leaf = min(choices)
            if len(leaves) + gained - 1 > size:
                break
            leaves.remove(leaf)
            leaves.update(fanin for fanin in fanins[leaf] if fanin not in seen)
            seen.update(fanins[leaf])
        if before != (len(seen), len(leaves)) and len(leaves) <= size:
            yield sorted(leaves)


def private_window(logic: Logic, root: int, kept: Container[int]) -> list[int]:
    """The leaves of a few gates under the root: those that only it needs, or that cost no leaf."""
    fanins, leaves, owned = logic.fanins, set(logic.fanins[root]), {root}
    for _ in range(_MAX_GATES):
        for leaf in sorted(leaves, reverse=True):
            if leaf < logic.circuit.input_bits or leaf in kept:
                continue
            wider = leaves - {leaf} | set(fanins[leaf])
            is_private = not logic.is_parity[leaf] and owned.issuperset(logic.readers(leaf))
            if len(wider) < len(leaves) or is_private and len(wider) <= _PRIVATE_LEAVES:
                leaves = wider
                owned |= {leaf} if is_private else set()
                break
        else:
            break
    return sorted(leaves)
