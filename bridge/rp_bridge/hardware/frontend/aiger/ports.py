"""Groups the inputs and outputs of an AIGER file into ports.

They are called a, b and p, or as the symbol table calls them. A name that the table uses never
means any other bits.
"""

import re
from pathlib import Path
from typing import NamedTuple, TypeAlias

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.ports import Port
from rp_bridge.hardware.frontend.aiger.syntax import AndGraph

_Words: TypeAlias = dict[str, list[int]]
"""Each port's bits, least significant first, by their positions in the file."""

_BIT_NAME = re.compile(r"([A-Za-z_][\w$]*?)(?:\[(\d{1,7})\]|(\d{1,7}))?", re.ASCII)
# Any name that a person could take for a bit of a, b or p.
_LIKE_A_DEFAULT = re.compile(r"\W*([abp])(?:[\W_]*(\d{1,7}))?[\W_]*", re.IGNORECASE)


class Grouping(NamedTuple):
    inputs: dict[str, list[int]]
    """Each port's literals, least significant first."""
    outputs: dict[str, list[int]]
    ports: list[Port]


def groupings(graph: AndGraph, path: Path) -> list[Grouping]:
    """At least one, and that with the default names first."""
    count, half = len(graph.inputs), len(graph.inputs) // 2
    (inputs, input_bases), (outputs, output_bases) = _named(graph, "i"), _named(graph, "o")
    whole = {"p": next(iter(outputs.values())) if len(outputs) == 1 else _all(graph, "o")}
    halves = {"a": [*range(half)], "b": [*range(half, count)]}
    choices: list[tuple[_Words, _Words, dict[str, int]]] = []
    if len(inputs) == 2 and len(outputs) <= 1:
        names = sorted(inputs, key=str.lower) if {*map(str.lower, inputs)} == {*"ab"} else inputs
        own = {
            name: base for name, base in (input_bases | output_bases).items() if name in {*"abp"}
        }
        choices.append(({n: inputs[old] for n, old in zip("ab", names, strict=True)}, whole, own))
    if len(inputs) <= 1 and half and count % 2 == 0:
        choices.append((halves, whole, {}))
    choices = [choice for choice in choices if _agrees_with_names(graph, *choice[:2])]
    if inputs and (outputs or _agrees_with_names(graph, {}, whole)):
        choices.append((inputs, outputs or whole, input_bases | output_bases))
    if not graph.outputs or not choices:
        raise BridgeError(
            f"{path} has {count} inputs and {len(graph.outputs)} outputs. It needs an output, and "
            "two halves of inputs that its symbol table does not contradict, or a table that "
            "names each bit of each word, as x[0], x[1] and so on."
        )
    return [_grouping(graph, *choice) for choice in choices]


def _grouping(graph: AndGraph, inputs: _Words, outputs: _Words, bases: dict[str, int]) -> Grouping:
    ports = [
        Port(name, direction, range(bases.get(name, 0), bases.get(name, 0) + len(word)))
        for direction, words in (("input", inputs), ("output", outputs))
        for name, word in words.items()
    ]
    return Grouping(
        {name: [graph.inputs[n] for n in word] for name, word in inputs.items()},
        {name: [graph.outputs[n] for n in word] for name, word in outputs.items()},
        ports,
    )


def _all(graph: AndGraph, kind: str) -> list[int]:
    return [*range(len(graph.inputs if kind == "i" else graph.outputs))]


def _named(graph: AndGraph, kind: str) -> tuple[_Words, dict[str, int]]:
    """The words and their lowest indices, if every bit has a place in one, as `x[3]` or `x3`."""
    words: dict[str, dict[int, int]] = {}
    for position in _all(graph, kind):
        found = _BIT_NAME.fullmatch(graph.names.get((kind, position), ""))
        if found is None or int(found[2] or found[3] or 0) in words.get(found[1], ()):
            return {}, {}
        words.setdefault(found[1], {})[int(found[2] or found[3] or 0)] = position
    bases = {name: min(word) for name, word in words.items()}
    if any(bases[name] > 1 or max(word) - bases[name] >= len(word) for name, word in words.items()):
        return {}, {}
    return {name: [word[bit] for bit in sorted(word)] for name, word in words.items()}, bases


def _agrees_with_names(graph: AndGraph, inputs: _Words, outputs: _Words) -> bool:
    """Whether each bit that the file names like one of these ports is there, and in order."""
    sides = (("i", inputs), ("o", outputs))
    places = {
        (kind, position): (name, place)
        for kind, words in sides
        for name, word in words.items()
        for place, position in enumerate(word)
    }
    offsets: dict[str, int] = {}
    for bit, text in graph.names.items():
        found = _LIKE_A_DEFAULT.fullmatch(text)
        if found and (name := found[1].lower()) in {*inputs, *outputs}:
            port, place = places.get(bit, ("", 0))
            offset = int(found[2] or 0) - place
            if port != name or offsets.setdefault(name, offset) != offset:
                return False
    return True
