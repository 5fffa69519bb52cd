"""lib/sv on stored and generated designs. `make test-sv` has those that need VL."""

import random
import re

import pytest

from tests.support.forms import failure, obstacle, proves, theorem
from tests.support.generator import ADDERS, TREES, Design
from tests.support.paths import FIXTURES
from tests.support.sv_designs import svex_alist, svl_design

STORED = (FIXTURES / "sv" / "stored.lisp").read_text()
AB = "(list (cons 'a a) (cons 'b b))"
BYTES = "(unsigned-byte-p 8 a) (unsigned-byte-p 8 b)"
PIPE_TYPES = "(unsigned-byte-p 16 a) (unsigned-byte-p 16 b) (unsigned-byte-p 32 c)"
PIPES = {
    "svex": "(sv::svex-alist-eval *pipe* (pipe-inputs))",
    "svl": "(pipe-by-svl (pipe-inputs))",
}
CONFIRMED = "Counterexample, confirmed in ACL2"


@pytest.fixture
def sv(shared_session):
    with shared_session("top", "lib/sv").undoing() as session:
        session.require(STORED[STORED.index("(defconst") : STORED.index("(rpb::defthmrp")])
        yield session


def claim(hypotheses, left, right):
    return f"(implies (and {hypotheses}) (equal {left} {right}))"


def output(design, inputs=AB, name="p"):
    return f"(cdr (assoc '{name} (sv::svex-alist-eval {design} {inputs})))"


def expression(svex, inputs=AB):
    return output(f"'((p . {svex}))", inputs)


def refutation(session, formula):
    report = obstacle(session, theorem(formula))
    assert CONFIRMED in report
    return report


def generated(seed):
    pick = random.Random(seed)
    width, signed = pick.randint(3, 6), pick.random() < 0.5
    booth = pick.choice([None, 2, 4])
    design = Design(width, width, signed, booth, pick.choice(TREES), pick.choice(ADDERS))
    low_bits = "logext" if signed else "loghead"
    return (
        design.netlist(),
        f"(loghead {2 * width} (* ({low_bits} {width} a) ({low_bits} {width} b)))",
    )


def defined(session, netlist, form):
    if form == "svex":
        session.require(f"(defconst *design* {svex_alist(netlist)})")
        return output("*design*")
    session.require(f"(defconst *design* {svl_design(netlist)})")
    ports = """'(("a" a) ("b" b)) '(("p" p))"""
    return f"""(cdr (assoc 'p (svl::svl-run "top" (make-fast-alist {AB}) {ports} *design*)))"""


@pytest.mark.parametrize("form", ["svex", "svl"])
@pytest.mark.parametrize("seed", range(4))
def test_a_generated_design_is_proved_and_a_fault_in_it_is_found(sv, seed, form):
    netlist, product = generated(seed)
    integers = "(integerp a) (integerp b)"
    with sv.undoing():
        assert proves(sv, claim(integers, defined(sv, netlist, form), product))
    netlist.output[1], netlist.output[2] = netlist.output[2], netlist.output[1]
    report = refutation(sv, claim(integers, defined(sv, netlist, form), product))
    assert "The output differs in bits 1 to 2" in report


@pytest.mark.parametrize("form", PIPES)
@pytest.mark.parametrize(
    ("mode", "value"),
    [
        ("(equal op 0)", "(* a b)"),
        ("(natp op) (equal (logand op #x13) #x10)", "(* a b)"),
        (
            "(unsigned-byte-p 2 op) (< op 2) (logbitp 0 op)",
            "(loghead 32 (* (logext 16 a) (logext 16 b)))",
        ),
        ("(integerp op) (equal (loghead 2 op) 2)", "(mod (+ c (* b a)) (expt 2 32))"),
        ("(bitp op)", "(if (equal op 0) (* a b) (loghead 32 (* (logext 16 a) (logext 16 b))))"),
    ],
)
def test_a_hypothesis_fixes_the_mode_of_a_pipeline(sv, form, mode, value):
    left = f"(cdr (assoc 'p {PIPES[form]}))"
    assert proves(sv, claim(f"{PIPE_TYPES} {mode}", left, value))
    refutation(sv, claim(f"{PIPE_TYPES} (unsigned-byte-p 2 op)", left, value))


@pytest.mark.parametrize("form", PIPES)
def test_an_x_that_reaches_the_output_is_a_counterexample(sv, form):
    left = f"(sv::svex-env-lookup 'p {PIPES[form]})"
    report = refutation(sv, claim(f"{PIPE_TYPES} (equal op 3)", left, "(* a b)"))
    assert "OP = 0x3" in report
    assert "has X or Z in bits 0 to 31" in report


@pytest.mark.parametrize("form", PIPES)
def test_all_outputs_at_once(sv, form):
    def about(entries):
        return claim(f"{PIPE_TYPES} (equal op 0)", f"`({entries})", PIPES[form])

    assert proves(sv, about("(p . ,(* a b)) (valid . 1)"))
    assert "VALID differs in bit 0" in refutation(sv, about("(p . ,(* a b)) (valid . 0)"))
    assert "The outputs are: P, VALID" in refutation(sv, about("(p . ,(* a b))"))


def test_a_default_of_x_counts_only_if_a_value_reaches_it(sv):
    left, signed = f"(logext 16 {output('*booth*')})", "(signed-byte-p 8 a) (signed-byte-p 8 b)"
    assert proves(sv, claim(signed, left, "(* a b)"))
    choice = "(sv::?* (sv::== (sv::zerox 2 b) {}) a {})".format
    some = choice(0, choice(1, choice(2, "(-1 . 0)")))
    assert proves(sv, claim(BYTES, expression(choice(3, some)), "a"))
    assert "has X or Z" in refutation(sv, claim(BYTES, expression(some), "a"))


def test_an_x_that_only_deep_logic_keeps_away(sv):
    guarded = expression("(sv::? (< (+ a b) (+ b (sv::zerox 4 a))) (-1 . 0) (* a b))")
    assert proves(sv, claim(BYTES, guarded, "(* a b)"))
    assumed = expression("(sv::? (< (+ a b) 300) (* a b) (-1 . 0))")
    assert proves(
        sv, claim(f"{BYTES} (< (+ b a) 299)", f"(loghead 9 {assumed})", "(mod (* a b) 512)")
    )
    assert "has X or Z" in refutation(sv, claim(f"{BYTES} (< (+ b a) 301)", assumed, "(* a b)"))


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("(< {} 65026)", "(< {} 65025)"),
        ("(<= {} (* 255 a))", "(<= {} (* 254 a))"),
        ("(not (equal {} 257))", "(not (equal {} 256))"),
        ("(or (equal a 255) (< {} 65025))", "(or (equal a 255) (< {} 60000))"),
        ("(or (< {0} 200) (< 199 {0}))", "(or (< {0} 200) (< 200 {0}))"),
        (
            "(rpb::holds (or (< {} 65025) (equal a 255)))",
            "(rpb::holds (or (< {} 60000) (equal a 255)))",
        ),
        (
            "(rpb::holds (iff (logbitp 0 {}) (logbitp 0 (logand a b))))",
            "(rpb::holds (logbitp 0 {}))",
        ),
    ],
)
def test_a_theorem_may_compare(sv, true, false):
    product = expression("(* a b)")
    assert proves(sv, f"(implies (and {BYTES}) {true.format(product)})")
    refutation(sv, f"(implies (and {BYTES}) {false.format(product)})")


def test_shifted_and_saturated_products(sv):
    high, rounded = (output("*fixed-point*", name=name) for name in ("high", "rounded"))
    scaled = "(ash (+ 64 (* (logext 8 a) (logext 8 b))) -7)"
    assert proves(sv, claim(BYTES, high, "(ash (* a b) -8)"))
    assert proves(sv, claim(BYTES, f"(logext 8 {rounded})", f"(min 127 {scaled})"))
    refutation(sv, claim(BYTES, f"(logext 8 {rounded})", scaled))


@pytest.mark.parametrize(
    ("svex", "value"),
    [
        ("(* (sv::u- a) b)", "(- (* a b))"),
        ("(sv::b- (sv::bitnot a) (sv::xdet b))", "(+ -1 (- a) (- b))"),
        ("(sv::? (< a b) a b)", "(min a b)"),
        ("(sv::?! (sv::uor (< a b)) b a)", "(max a b)"),
        ("(sv::bit? (sv::=== a a) a (0 . -1))", "a"),
        ("(sv::bit?! (-1 . 0) a b)", "b"),
        ("(sv::res (sv::concat 8 a (0 . -1)) (sv::concat 8 (0 . -1) b))", "(+ a (* 256 b))"),
        ("(sv::override (sv::concat 4 (0 . -1) 0) a)", "(loghead 4 a)"),
        ("(sv::partinst 4 8 (sv::partsel 2 4 a) b)", "(logapp 4 (logtail 2 a) b)"),
        ("(sv::? (sv::==?? a (1 . -1)) 1 0)", "(loghead 1 a)"),
        ("(sv::lsh (sv::zerox 1 b) a)", "(+ a (* a (loghead 1 b)))"),
        ("(sv::countones (sv::zerox 2 a))", "(+ (loghead 1 a) (loghead 1 (logtail 1 a)))"),
        ("(+ a (/ 100 7))", "(+ a 14)"),
        ("(sv::bitxor (sv::bitor a b) (sv::bitnot a))", "(logxor (lognot a) (logior b a))"),
        ("(sv::rsh (sv::zerox 3 b) a)", "(ash a (- (loghead 3 b)))"),
        ("(sv::? (< a b) (sv::b- b a) (sv::b- a b))", "(abs (- a b))"),
        ("(sv::rsh 1 (sv::b- a b))", "(floor (- a b) 2)"),
        (
            "(sv::% (sv::zerox 5 a) 7)",
            "(+ 7 (mod (loghead 5 a) -7) (if (equal (rem (loghead 5 a) 7) 0) -7 0))",
        ),
        ("(sv::/ (sv::zerox 5 a) 7)", "(- (floor (- 6 (loghead 5 a)) 7))"),
    ],
)
def test_operators(sv, svex, value):
    assert proves(sv, claim(BYTES, expression(svex), value))
    refutation(sv, claim(BYTES, expression(svex), f"(+ 1 {value})"))


def test_inputs_may_be_built_in_the_usual_ways(sv):
    sv.require(
        """(defun unit-autohyps-fn (a b) (and (unsigned-byte-p 8 b) (unsigned-byte-p 8 a)))
           (defun unit-autoins-fn (a) (list (cons 'a (logapp 8 a 1))))"""
    )
    inputs = "(append (unit-autoins-fn a) (hons-acons 'b b (acons 'unused any '((c . 3)))))"
    left = expression("(* a (+ b c))", inputs)
    assert proves(sv, claim("(unit-autohyps-fn a b)", left, "(* (+ 256 a) (+ b 3))"))
    refutation(sv, claim("(unit-autohyps-fn a b)", left, "(* a (+ b 3))"))


def test_the_theorem_is_a_rule_for_a_larger_proof(sv):
    high_half = claim(BYTES, output("(design)", name="high"), "(ash (* a b) -8)")
    sv.require(
        f"""(defun design () *fixed-point*) (defstub use (x) t)
            (rpb::defthmrp high-half {high_half})
            (rpb::add-rp-rule high-half)"""
    )
    twice = output("(design)", "(list (cons 'a b) (cons 'b b))", "high")
    assert proves(sv, claim(BYTES, f"(use {twice})", "(use (ash (* b b) -8))"))


def test_a_counterexample_meets_all_hypotheses(sv):
    left = expression("(sv::zerox 8 (+ a b))")
    report = refutation(sv, claim(f"{BYTES} (evenp a) (< 0 a) (equal a b)", left, "a"))
    a, b = (int(re.search(rf"{name} = (0x\w+)", report)[1], 16) for name in "AB")
    assert a == b > 0 and a % 2 == 0
    assert proves(sv, claim(f"{BYTES} (< (+ a b) 256)", left, "(+ a b)"))
    sv.require("(defund small (a b) (< (+ a b) 256))")
    output = failure(sv, theorem(claim(f"{BYTES} (small a b)", left, "(+ a b)")))
    assert "a hypothesis, which cannot be read, may rule out" in output
    assert CONFIRMED not in output


def test_a_false_equation_in_a_hypothesis_is_no_failure(sv):
    left = expression("(* a b)")
    assert proves(sv, f"(implies (and {BYTES} (equal {left} 6)) (equal (car (cons a b)) a))")


@pytest.mark.parametrize(
    ("hypotheses", "left", "right", "cause"),
    [
        ("(integerp a)", expression("(sv::zerox 8 a)"), "(* 1 a)", "A needs LOGHEAD or LOGEXT"),
        ("(integerp a)", expression("(sv::zerox 8 (+ a 0))"), "(loghead 8 a)", "an unbounded one"),
        (BYTES, expression("(sv::countones a)"), "(len a)", "a call of LEN is neither"),
        (BYTES, expression("a", "(append more (list (cons 'a a)))"), "a", "is not written out"),
        (BYTES, output("design"), "a", "is no constant"),
        (BYTES, output("'((p . (1 2 3)))"), "a", "are malformed"),
        (
            "(equal op 0)",
            f"(cdr (assoc 'valid {PIPES['svl']}))",
            "1",
            "is not known to be an integer",
        ),
    ],
)
def test_what_cannot_be_read_is_named(sv, hypotheses, left, right, cause):
    assert cause in failure(sv, theorem(claim(hypotheses, left, right)))


@pytest.mark.parametrize(
    ("change", "accepted"),
    [
        ({}, True),
        ({"design": "(sv::zerox 2 (sv::bitnot a))"}, False),
        ({"design": "(sv::concat 2 a (-1 . 0))"}, False),
        ({"design": "(sv::concat 2 a 1)"}, False),
        ({"kind": "(:integer 2)"}, False),
        ({"kind": "(:signed 2)"}, False),
        ({"right": "(:loghead 1 (:input 0))"}, False),
        ({"leaves": "(0 . 1) (0 . 0)"}, False),
        ({"width": "1"}, False),
    ],
)
def test_the_checker_alone(sv, change, accepted):
    parts = {
        "design": "(sv::zerox 2 a)",
        "kind": "(:unsigned 2)",
        "right": "(:input 0)",
        "leaves": "(0 . 0) (0 . 1)",
        "width": "2",
    }
    call = """(rpb::svex-proves-p
                '((p . {design})) '(:acons a (:input 0) nil) '({kind}) nil '(:assoc p) '{right}
                '(({leaves}) nil
                  ((((:assoc p) :unsigned 0 1) ((:input 0) :unsigned 0 1)) 0 {width}
                   (:same (:+ (:unsigned 0 0 2) (:- (:unsigned 1 0 2))) nil (nil nil "")))))"""
    assert bool(sv.evaluate(call.format(**parts | change))) == accepted


def test_outputs_that_no_input_reaches(sv):
    assert proves(sv, claim(BYTES, expression("(sv::bitand a 0)"), "0"))
    assert proves(sv, f"(equal (sv::svex-alist-eval nil {AB}) nil)")
    refutation(sv, claim(BYTES, expression("(sv::bitor a -1)"), "0"))


def test_a_fault_in_one_branch_of_a_specification(sv):
    left = f"(cdr (assoc 'p {PIPES['svex']}))"
    value = "(if (equal op 1) (* a b) (* b a))"
    assert "OP = 0x1" in refutation(sv, claim(f"{PIPE_TYPES} (bitp op)", left, value))


def test_a_false_claim_gets_advice(sv):
    left = f"(cdr (assoc 'p {PIPES['svex']}))"
    report = refutation(sv, claim(f"{PIPE_TYPES} (bitp op)", left, "(* a b)"))
    assert "no counterexample with OP = 0." in report and "nothing fixes: OP." in report
    report = refutation(sv, claim(f"{PIPE_TYPES} (equal op 1)", left, "(loghead 32 (* a b))"))
    assert "no counterexample with A signed and B signed." in report


def test_a_search_that_stops_says_where(sv):
    choice = expression(
        "(sv::? (sv::zerox 8 c) (* a b) (* b a))", "(list (cons 'a a) (cons 'b b) (cons 'c c))"
    )
    formula = claim(f"{BYTES} (unsigned-byte-p 8 c)", choice, "(* a b)")
    report = obstacle(sv, theorem(formula, ":effort 1/10000"))
    assert "stopped at its budget of" in report and "In doubt: output bits" in report
    assert "the output may depend on: C." in report


def test_a_run_with_outputs_is_not_the_empty_list(sv):
    formula = claim(BYTES, f"(sv::svex-alist-eval '((p . a)) {AB})", "nil")
    assert "The outputs are: P." in refutation(sv, formula)
