"""Measures rp-bridge beside RP-Rewriter and ACL2's own rewriter, on the ACL2 that $ACL2 names."""

import argparse
import json
from pathlib import Path

from rp_bridge.acl2.host import find_host
from rp_bridge.compilation import engine_is_compiled
from tests.benchmarks.bits import measure_bits
from tests.benchmarks.commands import measure_commands
from tests.benchmarks.depth_plot import measure_depths
from tests.benchmarks.dividers import measure_dividers
from tests.benchmarks.features import measure_features
from tests.benchmarks.first_run import measure_books, measure_first_run
from tests.benchmarks.installations import install_baseline
from tests.benchmarks.jobs import measure_jobs
from tests.benchmarks.libraries import measure_libraries
from tests.benchmarks.models import measure_models
from tests.benchmarks.sat import measure_sat
from tests.benchmarks.svex import measure_svex
from tests.benchmarks.targets import measure_targets

PARTS = [
    *"books targets features depths svex jobs models".split(),
    *"libraries commands sat dividers bits first-run".split(),
]
# In most jobs the peers only run into the limit.
JOB_SECONDS = 15


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    parser.add_argument("--repeats", type=int, default=5, help="runs for each median")
    parser.add_argument("--limit", type=float, default=40, help="seconds that one proof may take")
    parser.add_argument("--out", type=Path, default=Path("build/bench"), help="for JSON and plot")
    parser.add_argument("--designs", type=Path, help="a folder of multgen's designs, as TOP.sv.xz")
    parser.add_argument("--widest", type=int, default=1024, help="bits of the largest multiplier")
    parser.add_argument("--baseline", metavar="COMMIT", help="an earlier one, to take turns with")
    options = parser.parse_args()
    if not engine_is_compiled():
        raise SystemExit("The engine is not compiled, so it is not measured. Install a C compiler.")
    host = find_host()
    name = f"{host.version} on {host.lisp}"
    print(f"{name}; medians of {options.repeats}; our phases in seconds\n")
    options.out.mkdir(parents=True, exist_ok=True)
    stem = options.out / str(host.lisp).lower()
    results: dict[str, object] = {"host": name, "repeats": options.repeats}
    try:
        _measure(options, results, stem, str(host.lisp) == "GCL")
    finally:  # A part that fails does not lose those before it.
        stem.with_suffix(".json").write_text(json.dumps(results, indent=2) + "\n")
    print(f"The figures are in {stem.with_suffix('.json')}")


def _measure(options: argparse.Namespace, results: dict, stem: Path, is_gcl: bool) -> None:
    if "books" in options.only:
        results["books"] = measure_books(options.out)
    if options.baseline:
        install_baseline(options.baseline, options.out)
    if "targets" in options.only:
        results.update(measure_targets(options.repeats, options.limit))
    if "features" in options.only:
        results["features"] = measure_features(options.repeats, options.limit)
    if "depths" in options.only:
        results["depths"] = measure_depths(options.limit, stem.with_suffix(".png"), results["host"])
    if "svex" in options.only:
        results["svex"] = measure_svex(limit=options.limit, verilog=is_gcl)
    if "jobs" in options.only:
        results["jobs"] = measure_jobs(min(options.repeats, 3), min(options.limit, JOB_SECONDS))
    if "models" in options.only:
        results["models"] = measure_models(options.repeats, is_gcl)
    if "libraries" in options.only:
        results["libraries"] = measure_libraries()
    if "commands" in options.only:
        results["commands"] = measure_commands(options.repeats, options.designs, options.widest)
    if "sat" in options.only:
        results["sat"] = measure_sat()
    if "dividers" in options.only:
        results["dividers"] = measure_dividers()
    if "bits" in options.only:
        results["bits"] = measure_bits(min(options.repeats, 3), options.limit)
    if "first-run" in options.only:
        results["first-run"] = measure_first_run(options.baseline)


if __name__ == "__main__":
    main()
