"""Times RP-Rewriter's flow from Verilog to theorem, stage by stage, and prints the seconds as JSON.

The last stage, "ours", is our one theorem about SVL-RUN, in the same ACL2. It starts the engine.

Usage: peer_multiplier.py FILE.sv TOP WIDTH
The design is an unsigned WIDTH x WIDTH multiplier from multgen with simple partial products.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from rp_bridge.acl2 import lisp
from rp_bridge.books.cache import certified_books

BOOKS = [
    "centaur/sv/top",
    "centaur/vl/loader/top",
    "centaur/svl/top",
    "projects/rp-rewriter/lib/mult3/svl-top",
]

# Debian ships no directory listing for OSLIB, and loading one named file does not need it.
NO_LISTING = """(defttag :no-listing)
(progn! (set-raw-mode t)
        (defun oslib::ls-fn (path state) (declare (ignore path)) (mv nil nil state)))"""


def computes(module: str, inputs: str, kind: str, outputs: str) -> str:
    hyps = " ".join(f"({kind} {name})" for name in inputs.split())
    run = f'(svl::svl-run-phase-wog "{module}" (list {inputs}) svl::*empty-state* *svl*)'
    return f"(implies (and {hyps}) (equal {run} (mv {outputs} svl::*empty-state*)))"


def cell(module: str, inputs: str) -> str:
    claim = computes(module, inputs, "bitp", f"(s-c-spec (list {inputs}))")
    return f'(def-rp-rule {module}-adds {claim} :hints (("Goal" :in-theory (enable bitp))))'


def stages(source: Path, top: str, width: int) -> dict[str, str]:
    found = re.search(r"(\w+_(\d+)) final_adder", source.read_text())
    if not found:
        sys.exit(f"{source}: no instance named final_adder")
    adder, bits = found[1], int(found[2])
    total = f"(list (loghead {bits + 1} (+ (loghead {bits} a) (loghead {bits} b))))"
    product = f"(list (loghead {2 * width} (* (loghead {width} a) (loghead {width} b))))"
    return {
        "parse": f"""(acl2::defconsts (*vl* state)
          (mv-let (loaded state) (vl::vl-load (vl::make-vl-loadconfig :start-files '("{source}")))
            (mv (vl::vl-loadresult->design loaded) state)))""",
        "elaborate": f"""(acl2::defconsts (& *sv* & &)
          (vl::vl-design->sv-design "{top}" *vl* (vl::make-vl-simpconfig)))""",
        "convert": """(acl2::defconsts (*svl* rp-state)
          (svl::svl-flatten-design *sv* *vl* :dont-flatten :all))""",
        "cells": f"(progn {cell('fa', 'x y z')} {cell('ha', 'x y')})",
        "adder": f"""(defthmrp adder-adds {computes(adder, "a b", "integerp", total)}
          :disable-meta-rules (s-c-spec-meta) :enable-rules *adder-rules*)""",
        "multiplier": f"(defthmrp multiplies {computes(top, 'a b', 'integerp', product)})",
        "ours": f"""(rpb::defthmrp runs
          (implies (and (integerp a) (integerp b))
                   (equal (svl::svl-run "{top}" (make-fast-alist (list (cons 'a a) (cons 'b b)))
                                        '(("IN1" a) ("IN2" b)) '(("result" p)) *svl*)
                          (list (cons 'p (* (loghead {width} a) (loghead {width} b))))))
          :rule-classes nil)""",
    }


def timed(name: str, events: str) -> str:
    return (
        f'(time$ (ld \'({events} (cw "~%@@ done {name}~%")) :ld-error-action :return)'
        f' :msg "~%@@ time {name} ~st~%")'
    )


def main() -> None:
    work = stages(Path(sys.argv[1]).resolve(), sys.argv[2], int(sys.argv[3]))
    includes = " ".join(f'(include-book "{book}" :dir :system :ttags :all)' for book in BOOKS)
    ours = certified_books("top", "lib/sv")
    includes += f"""(add-include-book-dir! :rp-bridge {lisp.string(f"{ours}/")})
        (include-book "top" :dir :rp-bridge :ttags :all) (include-book "lib/sv" :dir :rp-bridge)"""
    script = [timed("books", includes), NO_LISTING, '(in-package "RP")']
    script += [timed(name, events) for name, events in work.items()]
    out = subprocess.run(
        [os.environ.get("ACL2", "acl2")],
        input="\n".join(script),
        text=True,
        errors="replace",
        capture_output=True,
        check=False,
    ).stdout
    if "[Uncertified]" in out:
        sys.exit("the community books load uncertified and slow: run `rp-bridge doctor --fix`")
    failed = [name for name in ["books", *work] if f"\n@@ done {name}\n" not in out]
    if failed:
        sys.exit(f"stage {failed[0]} failed:\n{out[-2000:]}")
    print(
        json.dumps(
            {name: float(s) for name, s in re.findall(r"^@@ time (\w+) ([\d.]+)", out, re.M)}
        )
    )


if __name__ == "__main__":
    main()
