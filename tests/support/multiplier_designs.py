"""Designs, and ways to break them, that the multiplier tests share."""

import copy
import itertools

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design import specification
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.design.gates import PRIMITIVES
from rp_bridge.hardware.frontend.aiger.translator import AigerTranslator
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.frontend.verilog.elaboration import Elaboration
from rp_bridge.hardware.frontend.verilog.translator import Translator
from rp_bridge.hardware.network.network import Network
from rp_bridge.hardware.network.simulation import Simulation
from rp_bridge.hardware.report.refusal import refusal
from tests.support.generator import ADDERS, STYLES, TREES, Design
from tests.support.paths import ROOT

VERILOG = ROOT / "tests" / "hardware" / "frontend" / "designs"


def translate(files, top, claim, **options):
    return Translator(Elaboration(Sources(files, top=top, **options)), [claim])


def refusal_of(translator):
    found = translator.translation
    return refusal(found.netlist, found.claims[0], {"output": translator.unknown_cause})


def read(files, top, text=None, **options):
    """The netlist and the specification."""
    found = translate(files, top, ClaimOptions(spec=text), **options).translation
    if found.clock:
        raise BridgeError("the output depends on a register")
    return found.plain_netlist(), found.claims[0].right


def read_aiger_design(path, text=None, **options):
    return AigerTranslator(Sources([path]), [ClaimOptions(spec=text, **options)]).translation


def random_design(generator, smallest, largest):
    a, b = (generator.randint(smallest, largest) for _ in range(2))
    return Design(
        a,
        b,
        signed=generator.random() < 0.5,
        booth=generator.choice([None, None, 2, 4]),
        tree=generator.choice(TREES),
        adder=generator.choice(ADDERS),
        style=generator.choice(STYLES),
        products=generator.choice([1, 1, 1, 2]),
        c_width=generator.choice([0, 0, a + b]),
        output_width=generator.choice([None, None, a, a + b + 3]),
    )


def mutant(netlist, generator):
    """A copy with one gate of another kind, or one pin or output bit on another wire."""
    netlist = copy.deepcopy(netlist)
    number = generator.choice([n for n, (_, pins) in enumerate(netlist.cells) if pins])
    kind, pins = netlist.cells[number]
    wire = netlist.input_bits + sum(len(netlist.types[k]) for k, _ in netlist.cells[:number])
    change = generator.random()
    if change < 0.05:
        netlist.output[generator.randrange(len(netlist.output))] = wire
    elif change < 0.5 and len(pins) > 1:
        other = generator.choice([k for k in ("and", "or", "xor", "xnor", "nand") if k != kind])
        gates = list(netlist.types[kind])
        gates[generator.randrange(len(gates))] = PRIMITIVES[other][0]
        netlist.types["changed"] = tuple(gates)
        netlist.cells[number] = "changed", pins
    else:
        pins = list(pins)
        pins[generator.randrange(len(pins))] = generator.randrange(wire)
        netlist.cells[number] = kind, tuple(pins)
    return netlist


def outputs(netlist, cases):
    return Simulation.of_cases(Network(netlist), cases).word(netlist.output)


def is_correct(netlist, spec):
    """By simulating every input."""
    cases = list(itertools.product(*(range(1 << width) for _, width in netlist.inputs)))
    modulus = 1 << len(netlist.output)
    expected = [specification.value(spec, case) % modulus for case in cases]
    return outputs(netlist, cases) == expected
