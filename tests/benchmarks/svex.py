"""SVEX simplification: sizes and times beside svl::svex-simplify and SV's own rewriter.

python -m tests.benchmarks.svex [--json FILE] [--no-verilog] [--largest CALLS]
"""

import argparse
import hashlib
import json
import statistics
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Acl2Error, Outcome, Session
from rp_bridge.books.connection import connect
from tests.benchmarks.installations import BASELINE, INSTALLATIONS, OURS
from tests.support.svex_graphs import selection_graph

DESIGN = Path(__file__).with_name("svex_design.sv")
MOST_OVER_SV = 1.5
BUILD = Path(__file__).resolve().parents[2] / "build"

# VL lists its include directories through a library that Debian lacks. The design includes nothing.
TRANSLATE = """
(defttag :no-listing)
(progn! (set-raw-mode t)
        (defun oslib::ls-fn (path state) (declare (ignore path)) (mv nil nil state)))
(defconsts (*design* state)
  (b* (((mv (vl::vl-loadresult loaded) state)
        (vl::vl-load (vl::make-vl-loadconfig :start-files (list {source}))))
       ((mv failure design & &)
        (vl::vl-design->sv-design "execute" loaded.design (vl::make-vl-simpconfig))))
    (mv (if failure (er hard? 'translate "~@0" failure) design) state)))
(defun compile-design (design rewrite)
  (declare (xargs :mode :program))
  (b* (((local-stobjs sv::moddb sv::aliases) (mv svexes sv::moddb sv::aliases))
       ((mv failure updates & & & & & sv::moddb sv::aliases)
        (sv::svex-design-compile design :rewrite rewrite)))
    (mv (if failure (er hard? 'compile-design "~@0" failure) (strip-cdrs updates))
        sv::moddb sv::aliases)))
(let ((state (serialize-write {target} (list (compile-design *design* nil)
                                             (compile-design *design* t)))))
  (value :written))
"""

# Each defines *small* from the list *big*. Only ours also proves a theorem.
TOOLS = {
    "rp-bridge": (["svex", "top"], [], "(rpb::def-simplified-svexlist *small* *big*)"),
    "SV": (
        ["lib/svex/graph"],
        ["centaur/sv/svex/rewrite"],
        "(assign small (hons-copy (sv::svexlist-rewrite-fixpoint *big*)))",
    ),
    "svl": (
        ["lib/svex/graph"],
        ["centaur/svl/top"],
        """(b* (((mv small rp::rp-state)
                 (if (cdr *big*)
                     (svl::svexlist-simplify *big*)
                   (b* (((mv small rp::rp-state) (svl::svex-simplify (car *big*))))
                     (mv (list small) rp::rp-state))))
                (state (f-put-global 'small (hons-copy small) state)))
             (mv rp::rp-state state))""",
    ),
}
TOOLS[BASELINE] = TOOLS[OURS]


def verilog_expressions():
    """A file with SV's expressions for the design. It is kept, as loading SV takes minutes."""
    digest = hashlib.sha256(DESIGN.read_bytes() + TRANSLATE.encode()).hexdigest()[:12]
    kept = BUILD / f"svex-design-{digest}.sao"
    if not kept.exists():
        print("Translating the Verilog design with SV, which takes some minutes.", flush=True)
        BUILD.mkdir(exist_ok=True)
        partial = kept.with_suffix(".partial")
        with Session(timeout=3600) as session:
            for book in ("centaur/sv/vl/top", "centaur/vl/loader/top", "centaur/sv/mods/compile"):
                session.include_book(book, dir="system")
            paths = {"source": lisp.string(DESIGN), "target": lisp.string(partial)}
            session.require(TRANSLATE.format(**paths))
        partial.rename(kept)
    return kept


def inputs(largest, verilog):
    """Yields a name, the event that defines *big*, and whether svl can be expected to finish."""
    sizes = [(500, seed) for seed in (1, 2, 3)] + [(largest // 10, 1), (largest, 1)]
    for size, seed in sizes:
        event = f"(defconst *big* (list {selection_graph(seed, size)}))"
        yield f"random {size}, seed {seed}", event, size <= 500
    for seed in (1, 2, 3):
        event = f"(defconst *big* (list {selection_graph(seed, 500, window=10, fresh=0.05)}))"
        yield f"densely shared 500, seed {seed}", event, True
    for seed in (1, 2, 3):
        graph = selection_graph(seed, 500, window=10, fresh=0.05, more_logic=6)
        yield f"dense, more logic 500, seed {seed}", f"(defconst *big* (list {graph}))", True
    if verilog:
        path = lisp.string(verilog_expressions())
        for index, name in enumerate(["Verilog, as composed", "Verilog, after SV's rewriting"]):
            event = f"""(make-event (mv-let (lists state) (serialize-read {path} :hons-mode :always)
                          (value (list 'defconst '*big* (kwote (nth {index} lists))))))"""
            yield name, event, True


def start(tool):
    ours, community, _ = TOOLS[tool]
    installation = INSTALLATIONS.get(tool, INSTALLATIONS[OURS])
    session = Session(timeout=1800, environment=installation.environment)
    connect(session, installation.books(*ours))
    for book in community:
        if "[Uncertified]" in session.include_book(book, dir="system").output:
            raise SystemExit(f"{book} loaded uncertified. Run rp-bridge doctor --fix.")
    for book in ours:
        session.include_book(book, dir="rp-bridge")
    if tool in INSTALLATIONS:
        session.require("(rpb::simplify-svex '(sv::id a))")  # Starts the engine.
    return session


def measure(sessions, tool, event, limit):
    """One run with no memo table warm: calls before and after, seconds."""
    if tool not in sessions or not sessions[tool].alive:
        sessions[tool] = start(tool)
    with sessions[tool].undoing() as session:
        session.require(f"{event} (clear-memoize-tables)")
        before = session.evaluate("(rpb::count-calls *big*)")
        form, small = TOOLS[tool][2], "*small*"
        if tool not in INSTALLATIONS:
            # The prompt would print the result as a tree.
            form = f"(er-progn (trans-eval '{form} 'benchmark state t) (value nil))"
            small = "(@ small)"
        result = session.submit(form, timeout=limit)
        if result.ok:
            after = session.evaluate(f"(rpb::count-calls {small})")
            return {"before": before, "after": after, "seconds": result.seconds}
        if tool in INSTALLATIONS:
            raise Acl2Error(result)
        failure = f"over {limit} s" if result.outcome is Outcome.TIMEOUT else result.outcome.value
        return {"before": before, "failure": failure}


def cell(figures):
    if figures is None:
        return "not run"
    return figures.get("failure") or f"{figures['after']} in {figures['seconds']:.2f} s"


def measure_svex(largest=100_000, verilog=True, limit=120, repeats=1):
    """Prints the table, and returns its figures by input and tool."""
    sessions = {}
    try:
        return print_table(sessions, largest, verilog, limit, repeats)
    finally:
        for session in sessions.values():
            session.close()


def print_table(sessions, largest, verilog, limit, repeats):
    rows, has_baseline = {}, BASELINE in INSTALLATIONS
    cases = list(inputs(largest, verilog))
    print(f"{'input':30}{'calls':>7}" + "".join(f"{tool:>20}" for tool in TOOLS))
    for name, event, small in cases:
        runs = [measure(sessions, "rp-bridge", event, 1800) for _ in range(repeats)]
        row = rows[name] = {
            "rp-bridge": {**runs[0], "seconds": statistics.median(r["seconds"] for r in runs)},
            BASELINE: measure(sessions, BASELINE, event, 1800) if has_baseline else None,
            "SV": measure(sessions, "SV", event, limit),
            "svl": measure(sessions, "svl", event, limit) if small else None,
        }
        cells = "".join(f"{cell(row[tool]):>20}" for tool in TOOLS)
        print(f"{name:30}{runs[0]['before']:7}{cells}", flush=True)
    tenth, whole = (rows[f"random {n}, seed 1"]["rp-bridge"] for n in (largest // 10, largest))
    print(f"Ten times the size costs {whole['seconds'] / tenth['seconds']:.1f} times the time.")
    sv = rows[f"random {largest}, seed 1"]["SV"].get("seconds")
    ratio = f"{whole['seconds'] / sv:.2f}" if sv else "none"
    verdict = "met" if sv and whole["seconds"] <= MOST_OVER_SV * sv else "MISSED"
    print(f"{largest:,} calls: our time / SV's: {ratio}, at most {MOST_OVER_SV}: {verdict}")
    print("Our times include the checked proof; the peers only compute a result.")
    return rows


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--json", type=Path, help="also write the figures to this file")
    parser.add_argument("--no-verilog", action="store_true", help="skip the Verilog design")
    parser.add_argument("--largest", type=int, default=100_000, help="calls in the largest graph")
    parser.add_argument("--limit", type=int, default=120, help="seconds that a peer may take")
    parser.add_argument("--repeats", type=int, default=1, help="runs of ours for each median")
    options = parser.parse_args()
    rows = measure_svex(options.largest, not options.no_verilog, options.limit, options.repeats)
    if options.json:
        options.json.write_text(json.dumps(rows, indent=2) + "\n")


if __name__ == "__main__":
    main()
