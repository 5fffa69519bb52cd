"""Names the signals and instances of the design at which the search stopped."""

import re
from collections.abc import Container, Sequence
from typing import Any

from rp_bridge.errors import first_few
from rp_bridge.hardware.frontend.aiger.translator import AigerTranslator
from rp_bridge.hardware.frontend.translation import Reading
from rp_bridge.hardware.frontend.verilog.elaboration import Elaboration
from rp_bridge.hardware.frontend.verilog.graph import Bit
from rp_bridge.hardware.frontend.verilog.signals import below_top
from rp_bridge.hardware.frontend.verilog.translator import Translator
from rp_bridge.hardware.network.network import Network

_MAX_WIRES = 32
_INVENTED = re.compile(r"(^|\.)_\d+_$")


def where_stopped(reading: Reading, wires: Sequence[int]) -> list[str]:
    """Reads the design again, since the names of all its wires would cost every proof."""
    wires = wires[:_MAX_WIRES]
    references = {source: each.translation for source, each in reading.references.items()}
    if reading.sources.is_aiger:
        literals = AigerTranslator(reading.sources, reading.options, references).literals()
        found = [str(literals[wire]) for wire in wires if wire in literals]
        return _sentence("The search stopped at the literals", found)
    elaboration, cells = Elaboration(reading.sources), dict[Bit, Any]()
    translator = Translator(elaboration, reading.options, references, cells)
    design, nets = translator.design, translator.nets_of_wires()
    network = Network(translator.translation.netlist)
    signals, instances = list[str](), list[str]()
    for wire in (_first_named(network, wire, nets) for wire in wires):
        if wire is not None:
            names = {design.signals.name(net): net for net in nets[wire]}
            best = min(names, key=lambda name: (bool(_INVENTED.search(name)), name.count(".")))
            place = elaboration.place(design.signals.symbol(names[best]).location)
            signals.append(f"{best} ({place})")
            # The first net to carry a value lies in what computes it.
            cell = cells.get(design.signals.drivers[nets[wire][0]])
            path = cell.hierarchicalPath if cell else _home(design.signals.symbol(nets[wire][0]))
            instances += filter(None, [below_top(path)])
    return [
        *_sentence("The search stopped at the signals", signals),
        *_sentence("They come from the instances", instances),
    ]


def _home(symbol: Any) -> str:
    body = symbol.parentScope.containingInstance
    return str(body.parentInstance.hierarchicalPath) if body else ""


def _first_named(network: Network, wire: int, named: Container[int]) -> int | None:
    """The wire or, if it lies within an operator, the first that depends on it and has a name."""
    above = {wire}
    for later in range(wire, len(network)):
        if later == wire or not above.isdisjoint(network.pins[later]):
            if later in named:
                return later
            above.add(later)
    return None


def _sentence(start: str, names: Sequence[str]) -> list[str]:
    shown = first_few(list(dict.fromkeys(names)))
    return [f"{start}:", *(f"  {name}" for name in shown)] if names else []
