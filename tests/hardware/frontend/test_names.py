"""A claim's name for a field, an element or an internal signal means what it does in Verilog."""

import random

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.network.trials import Trials
from rp_bridge.hardware.network.unrolling import unroll
from tests.support.multiplier_designs import translate


def holds(path, spec):
    """By simulation."""
    found = translate([path], "m", ClaimOptions("c", spec)).translation
    obligation = unroll(found.netlist, found.claims[0]).obligation
    return not Trials(obligation, most=200).failing(obligation.goal)


def random_type(rng, lines, depth, packed):
    """Its name, and a select of a word within it."""
    name, low, count = f"t{len(lines)}_{depth}", rng.randrange(3), rng.randint(1, 3)
    bounds = rng.choice([f"[{low + count - 1}:{low}]", f"[{low}:{low + count - 1}]"])
    packed = packed or rng.random() < 0.5
    if not depth:
        lines.append(f"typedef logic [{low + count}:{low}] {name};")
        return name, rng.choice(["", f"[{low + 1}]", f"[{low + count}:{low + 1}]"])
    if rng.random() < 0.4:
        inner, select = random_type(rng, lines, depth - 1, packed)
        text = f"{inner} {bounds} a{name}" if packed else f"{inner} a{name} {bounds}"
        lines.append(f"typedef {text};")
        return f"a{name}", f"[{low + rng.randrange(count)}]{select}"
    members = [random_type(rng, lines, rng.randrange(depth), packed) for _ in range(count)]
    fields = " ".join(f"{kind} f{n};" for n, (kind, _) in enumerate(members))
    lines.append(f"typedef struct {'packed' * packed} {{ {fields} }} s{name};")
    chosen = rng.randrange(count)
    return f"s{name}", f".f{chosen}{members[chosen][1]}"


@pytest.mark.parametrize("seed", range(60))
def test_a_select_means_the_bits_that_it_does_in_the_source(tmp_path, seed):
    lines = []
    kind, select = random_type(random.Random(seed), lines, 3, packed=False)
    (path := tmp_path / "m.sv").write_text(
        "\n".join(lines)
        + f"\ntypedef struct {{ {kind} f; logic [1:0] spare; }} outer;"
        + f"\nmodule m(input outer x, output [3:0] p); {kind} copy; assign copy = x.f;"
        + f" assign p = x.f{select}; endmodule"
    )
    assert holds(path, f"p = x.f{select}") and holds(path, f"p = copy{select}")
    assert not holds(path, "p[0] = x.spare[0]")


SCOPES = """
module leaf(input [3:0] d); wire [3:0] inverse = ~d; endmodule
module m(input [3:0] a, b, output [3:0] p);
  leaf pair [1:0] ({a, b});
  if (0) begin : g wire [3:0] w = a; end else begin : g wire [3:0] w = b; end
  if (1) begin wire [3:0] w = a + b; end
  always_comb begin : named logic [3:0] t; t = a & b; end
  wire [3:0] \\pair[0].inverse = a, \\odd+name = b;
  logic [3:0] memory [0:1999];
  assign memory[7] = a, p = 0;
  real number;
  function automatic logic f(input x); logic y; return x; endfunction
endmodule
"""


@pytest.mark.parametrize(
    "spec",
    [
        "pair[1].inverse = ~a",
        "pair[0].inverse = ~b",
        "\\pair[0].inverse = a",
        "\\odd+name [1:0] = b",
        "g.w = b",
        "genblk2.w = a + b",
        "named.t = a & b",
        "memory[7] = a",
    ],
)
def test_internal_signals(tmp_path, spec):
    (path := tmp_path / "m.sv").write_text(SCOPES)
    assert holds(path, spec) and not holds(path, f"{spec} + 1")


@pytest.mark.parametrize("name", ["number", "f.y", "g.absent", "pair.inverse", "pair[2].inverse"])
def test_what_is_no_signal_is_not_found(tmp_path, name):
    (path := tmp_path / "m.sv").write_text(SCOPES)
    with pytest.raises(BridgeError, match="expected an output port but found"):
        holds(path, f"{name} = a")
