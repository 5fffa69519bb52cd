"""From Verilog through VL to a theorem. Loading VL takes minutes, so `make test-sv` runs these."""

import shutil
from pathlib import Path

import pytest

from rp_bridge.acl2.session import Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.connection import connect, engine_environment
from tests.benchmarks.peer_multiplier import NO_LISTING
from tests.support.forms import obstacle, proves, theorem
from tests.support.generator import Design, verilog

BOOKS = ("centaur/sv/top", "centaur/vl/loader/top", "centaur/svl/top")
SIGNED = "(* (logext 16 a) (logext 16 b))"
PIPE_INPUTS = """("op" op _) ("a" a _) ("b" b _) ("c" c _)"""


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vl")
    shutil.copy(Path(__file__).with_name("with_vl.sv"), folder)
    with Session(folder, timeout=900, environment=engine_environment()) as session:
        connect(session, certified_books("lib/sv"))
        for book in BOOKS:
            session.require(f'(include-book "{book}" :dir :system :ttags :all)')
        session.require(NO_LISTING)
        session.include_book("lib/sv", dir="rp-bridge")
        yield session, folder


@pytest.fixture
def read(loaded):
    """Defines *sv* and *svl* from a module of with_vl.sv, or from a generated design."""
    session, folder = loaded

    def load(top, design=None):
        source = f"{top}.sv" if design else "with_vl.sv"
        if design:
            (folder / source).write_text(verilog(design.netlist(), top))
        session.require(
            f"""(defconsts (*vl* state)
                  (mv-let (loaded state)
                    (vl::vl-load (vl::make-vl-loadconfig :start-files '("{source}")))
                    (mv (vl::vl-loadresult->design loaded) state)))
                (defconsts (& *sv* & &)
                  (vl::vl-design->sv-design "{top}" *vl* (vl::make-vl-simpconfig)))
                (defconsts (*svl* rp::rp-state)
                  (svl::svl-flatten-design *sv* *vl* :dont-flatten :all :rp-state rp::rp-state))"""
        )
        return session

    with session.undoing():
        yield load


@pytest.mark.parametrize(
    ("design", "value"),
    [
        (Design(16, 16), "(* (loghead 16 a) (loghead 16 b))"),
        (Design(16, 16, True, 4, "wallace"), f"(loghead 32 {SIGNED})"),
        (Design(16, 16, True, c_width=32), f"(loghead 32 (+ {SIGNED} (logext 32 c)))"),
    ],
    ids=["unsigned", "signed Booth", "multiply-accumulate"],
)
def test_both_forms(read, design, value):
    acl2, names = read("product", design), "abc" if design.c_width else "ab"
    ports = f"""'({" ".join(f'("{name}" {name})' for name in names)})"""
    acl2.require(f"""(sv::defsvtv product :mod *sv* :inputs {ports} :outputs '(("result" p)))""")
    inputs = f"""(list {" ".join(f"(cons '{name} {name})" for name in names)})"""
    runs = [
        f"(sv::svtv-run (product) {inputs})",
        f"""(svl::svl-run "product" (make-fast-alist {inputs}) {ports} '(("result" p)) *svl*)""",
    ]
    integers = " ".join(f"(integerp {name})" for name in names)
    for run in runs:
        claim = f"(implies (and {integers}) (equal {run} (list (cons 'p {{}}))))"
        assert proves(acl2, claim.format(value))
        assert "confirmed in ACL2" in obstacle(acl2, theorem(claim.format("(loghead 16 a)")))


@pytest.mark.parametrize(
    "definition",
    [
        f"""(sv::defsvtv pipe :mod *sv* :inputs '(("clk" 0 ~) ("en" 1) {PIPE_INPUTS})
              :outputs '(("p" _ _ _ p) ("valid" _ _ _ valid)))""",
        f"""(sv::defsvtv$ pipe :design *sv* :inputs '(("en" 1 0) {PIPE_INPUTS})
              :outputs '(("p" _ _ p) ("valid" _ _ valid))
              :cycle-phases (list (sv::make-svtv-cyclephase :constants '(("clk" . 0))
                                                            :inputs-free t :outputs-captured t)
                                  (sv::make-svtv-cyclephase :constants '(("clk" . 1)))))""",
    ],
    ids=["defsvtv", "defsvtv$"],
)
def test_a_pipeline_with_autohyps_and_autoins(read, definition):
    acl2 = read("pipe")
    acl2.require(definition)
    result = "(sv::svex-env-lookup 'p (sv::svtv-run (pipe) (pipe-autoins) :include '(p)))"
    claim = f"(implies (and (pipe-autohyps) (equal op {{}})) (equal {result} {{}}))".format
    assert proves(acl2, claim(1, f"(loghead 32 {SIGNED})"))
    assert "has X or Z" in obstacle(acl2, theorem(claim(3, "(* a b)")))
    acl2.require(f"(rpb::defthmrp accumulates {claim(2, '(loghead 32 (+ c (* a b)))')})")
    acl2.require("(defstub use (x) t) (rpb::add-rp-rule accumulates)")
    larger = f"""(implies (and (pipe-autohyps) (equal op 2))
                          (equal (use {result}) (use (loghead 32 (+ c (* a b))))))"""
    assert proves(acl2, larger)
    acl2.require(f"(thm {larger})")
