"""Meta functions in Python: what they justify is checked, and the rest goes to ACL2."""

import pytest

from rp_bridge.acl2 import lisp
from tests.support.forms import fails_in_acl2, failure, leaves_unproved, obstacle, proves, theorem

FUNCTIONS = """
import time

from rp_engine.meta import GiveUp, Result


def justified(term, prover):
    print("this must not reach the pipe")
    [x] = term.arguments
    opened = prover.cite("twice", {"x": x})
    inner = prover.rewrite(x)
    same = prover.congruence(opened.right, [inner, None])
    back = prover.chain(opened, same, prover.reverse(opened), opened)
    return prover.chain(back, prover.cite("sum-is-double", match=back.right))


def unjustified(term, prover):
    return prover.call("binary-*", prover.constant(2), *term.arguments)


def wrong(term, prover):
    return prover.call("binary-*", prover.constant(3), *term.arguments)


def lying(term, prover):
    call = prover.call("twice", prover.constant(1))
    return prover.evaluate(call, prover.constant(3)) if term == call else None


def protected(term, prover):
    kept = prover.call("car", prover.call("cons", *term.arguments, prover.constant(None)))
    return Result(prover.call("binary-+", kept, kept), dont_rw=[None, True, None])


def with_condition(term, prover):
    new = unjustified(term, prover)
    return Result(new, side_conditions=[prover.call("acl2-numberp", new)])


def with_false_condition(term, prover):
    new = unjustified(term, prover)
    return Result(new, side_conditions=[prover.call("integerp", new)])


def slow(term, prover):
    prover.say("thinking")
    time.sleep(1.6)
    return unjustified(term, prover)


def crashing(term, prover):
    return 1 // 0


def giving_up(term, prover):
    raise GiveUp(f"no way to open {term.function} on {term.arguments[0].variable} ~x0")
"""
DOUBLES = "(equal (twice a) (* 2 a))"


@pytest.fixture
def use(acl2, tmp_path):
    path = tmp_path / "my $functions.py"
    path.write_text(FUNCTIONS)
    acl2.require(
        f"""
        (defun twice (x) (+ x x))
        (defthm sum-is-double (equal (+ x x) (* 2 x)) :rule-classes nil)
        (rpb::disable-exc-counterpart twice)
        (rpb::load-python-file {lisp.string(path)})
        """
    )
    return lambda name: acl2.require(f"(rpb::add-python-meta {name} :triggers (twice))")


def test_a_justified_result_needs_no_subgoal(acl2, use):
    use("justified")
    acl2.require("(in-theory (disable twice))")
    assert proves(acl2, DOUBLES)
    assert leaves_unproved(acl2, "(equal (twice a) (* 3 a))")


def test_an_unjustified_result_is_a_subgoal(acl2, use):
    use("unjustified")
    assert proves(acl2, DOUBLES)
    acl2.require("(in-theory (disable twice))")
    assert fails_in_acl2(acl2, theorem(DOUBLES))


def test_a_wrong_result_proves_nothing(acl2, use):
    use("wrong")
    assert fails_in_acl2(acl2, theorem("(equal (twice a) (* 3 a))"))


@pytest.mark.rejects_certificate
def test_the_checker_catches_a_false_step(acl2, use):
    use("lying")
    assert "(evaluate) is wrong" in failure(acl2, "(rpb::rp-thm (equal (twice 1) 3))")


def test_a_long_proof_reports_progress(acl2, use):
    use("slow")
    output = acl2.require("(rpb::simplify '(twice (twice (twice a))))").output
    assert "rp-bridge: thinking" in output
    assert "s: 2 rules applied" in output


def test_dont_rw(acl2, use):
    use("protected")
    assert acl2.evaluate_text("(rpb::simplify '(twice a))") == "(+ (CAR (LIST A)) A)"


def test_side_conditions(acl2, use):
    use("with-condition")
    assert proves(acl2, "(acl2-numberp (twice a))")
    use("with-false-condition")
    assert fails_in_acl2(acl2, theorem("(integerp (twice a))"))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("crashing", "ZeroDivisionError"),
        ("giving-up", "no way to open TWICE on A ~x0"),
        ("absent", "No Python meta function is named absent"),
    ],
)
def test_a_failing_function_fails_one_proof(acl2, use, name, message):
    use(name)
    assert message in obstacle(acl2, f"(rpb::rp-thm {DOUBLES})")
    use("justified")
    assert proves(acl2, DOUBLES)
