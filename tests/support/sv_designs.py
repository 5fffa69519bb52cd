"""A netlist with the output P as an SVEX alist and as an SVL design, in the text of a term."""

from rp_bridge.hardware.design.netlist import Netlist

_OPERATORS = {"not": "sv::bitnot", "and": "sv::bitand", "or": "sv::bitor", "xor": "sv::bitxor"}


def _svex(gate, pins):
    if isinstance(gate, tuple):
        return f"({_OPERATORS[gate[0]]} {' '.join(_svex(part, pins) for part in gate[1:])})"
    return pins[gate] if isinstance(gate, int) else "1" if gate == "t" else "0"


def _word(bits):
    return "".join(f"(sv::concat 1 {bit} " for bit in bits) + "0" + ")" * len(bits)


def svex_alist(netlist: Netlist) -> str:
    names = [f"(sv::bitsel {n} {name})" for name, width in netlist.inputs for n in range(width)]
    bindings = []
    for kind, pins in netlist.cells:
        operands = [names[pin] for pin in pins]
        for gate in netlist.types[kind]:
            bindings.append(f"(w (cons `(sv::zerox 1 {_svex(gate, operands)}) w))")
            names.append(f",(nth (- (len w) {len(bindings)}) w)")
    word = _word([names[wire] for wire in netlist.output])
    return f"(let* ((w nil) {' '.join(bindings)}) `((p . {word})))"


def _module(name, rank, inputs, outputs, occurrences):
    ports = [" ".join(f'("{n}" {w} . 0)' for n, w in side) for side in (inputs, outputs)]
    numbered = " ".join(f"(cons {n} {text})" for n, text in enumerate(occurrences))
    return (
        f'(cons "{name}" (svl::make-svl-module :rank {rank} :inputs \'({ports[0]}) '
        f":outputs '({ports[1]}) :occs (list {numbered})))"
    )


def _assignment(wire, svex):
    return f'(svl::make-svl-occ-assign :output "{wire}" :svex \'{svex})'


def svl_design(netlist: Netlist) -> str:
    """Its top module is "top", with an instance for each cell."""
    names = [f'(sv::bitsel {n} "{name}")' for name, width in netlist.inputs for n in range(width)]
    instances, modules = [], {}
    for kind, pins in netlist.cells:
        gates, inputs = netlist.types[kind], [f"x{n}" for n in range(len(pins))]
        wires = [f'"w{len(names) + n}"' for n in range(len(gates))]
        instances.append(
            f'(svl::make-svl-occ-module :name "{kind}" '
            f":inputs '({' '.join(names[pin] for pin in pins)}) "
            f":outputs '({' '.join(f'(({wire} 1 . 0))' for wire in wires)}))"
        )
        names += wires
        body = [
            _assignment(f"y{n}", _svex(gate, [f'"{pin}"' for pin in inputs]))
            for n, gate in enumerate(gates)
        ]
        outputs = [(f"y{n}", 1) for n in range(len(gates))]
        modules[kind] = _module(kind, 1, [(pin, 1) for pin in inputs], outputs, body)
    instances.append(_assignment("p", _word([names[wire] for wire in netlist.output])))
    top = _module("top", 2, netlist.inputs, [("p", len(netlist.output))], instances)
    return f"(list {top} {' '.join(modules.values())})"
