"""How the time to prove a divider grows with its width."""

import subprocess
import sys
import time
from pathlib import Path

from rp_bridge.books.cache import certified_books

DESIGNS = Path(__file__).with_suffix(".sv")
SECONDS = 120
# For each module: its widths, and what is assumed of the divisor.
FAMILIES = {
    "non_restoring": ((16, 32, 64, 128), "d != 0"),
    "srt": ((4, 6, 8, 10, 12, 16), "d[{top}] = 1"),
}


def _seconds(module: str, width: int, assumption: str) -> float | None:
    """Of the whole command. None if it ends with no proof."""
    command = [sys.executable, "-m", "rp_bridge", "verify", DESIGNS, "--top", module]
    command += ["--param", f"N={width}", "--assume", assumption.format(top=width - 1)]
    started = time.monotonic()
    done = subprocess.run(
        [*command, "--spec", "q = n / d", "--timeout", str(SECONDS)], capture_output=True, text=True
    )
    if done.returncode > 1 or "Counterexample" in done.stdout:
        raise RuntimeError(done.stdout + done.stderr)
    return None if done.returncode else time.monotonic() - started


def measure_dividers() -> dict[str, float | None]:
    """A family ends at the first width that is not proved."""
    certified_books("lib/unit")
    figures: dict[str, float | None] = {}
    for module, (widths, assumption) in FAMILIES.items():
        for width in widths:
            seconds = figures[f"{module} {width}"] = _seconds(module, width, assumption)
            outcome = f"{seconds:.1f} s" if seconds else "not proved"
            print(f"{module:16}{width:4} bits  {outcome}", flush=True)
            if not seconds:
                break
    return figures
