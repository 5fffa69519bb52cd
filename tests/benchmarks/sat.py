"""The time to check a long SAT proof, over the time to find it."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from rp_bridge.books.cache import certified_books

# The operands are no ports, so no pass sees a product, and the solver compares two multipliers.
DESIGN = """
module commuted(input [8:0] a, input [7:0] b, output same);
  wire [8:0] x = a ^ a >> 1;
  wire [7:0] y = b ^ b >> 1;
  wire [15:0] one = x * y;
  logic [15:0] other;
  always_comb begin
    other = 0;
    for (int k = 0; k < 8; k++) other += y[k] ? 16'(x) << k : 0;
  end
  assign same = one == other;
endmodule
"""


def measure_sat() -> dict[str, float]:
    """Checking is all after the search: sending the proof to ACL2, storing it, and certifying."""
    certified_books("lib/multiplier/top")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "commuted.sv").write_text(DESIGN)
        arguments = [
            "commuted.sv",
            "--spec",
            "same = 1",
            "--verbose",
            "--effort",
            "4",
            "--out",
            ".",
        ]
        command = [sys.executable, "-m", "rp_bridge", "verify", *arguments]
        said = subprocess.run(
            command, cwd=folder, check=True, capture_output=True, text=True
        ).stdout
        stored = sum(path.stat().st_size for path in Path(folder).glob("*.rpb/*"))

    def figure(pattern: str) -> float:
        return float(re.search(pattern, said)[1].replace(",", ""))

    figures = {
        "LRAT, MB": figure(r"([\d,]+) bytes of LRAT") / 1e6,
        "stored, MB": stored / 1e6,
        "solving, s": figure(r"pass SAT: ([\d.]+) s"),
        "trimming, s": figure(r"pass trimming: ([\d.]+) s"),
        "checking, s": figure(r"([\d.]+) s\] checked the proof"),
    }
    figures["checking / solving"] = figures["checking, s"] / figures["solving, s"]
    print("\n".join(f"{name:20}{value:8.2f}" for name, value in figures.items()), flush=True)
    return figures
