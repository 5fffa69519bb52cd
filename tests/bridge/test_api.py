"""The Python API, and `rp-bridge simplify`."""

import re
import shlex
from fractions import Fraction

import pytest
from sexpdata import Quoted, Symbol, loads

from rp_bridge.api import BridgeError, ListedRule, NotRewritten, Prover
from tests.support.paths import ROOT
from tests.support.sample_books import using, write_book

LOOP = """
(defund ping (x) x) (defund pong (x) x)
(defthmd ping-pong (equal (ping x) (pong x)) :hints (("Goal" :use (ping pong))))
(defthmd pong-ping (equal (pong x) (ping x)) :hints (("Goal" :use ping-pong)))
(rpb::add-rp-rule ping-pong) (rpb::add-rp-rule pong-ping)
"""


@pytest.fixture(scope="module")
def prover(tmp_path_factory):
    rules = write_book(tmp_path_factory.mktemp("api") / "rules.lisp", using("replay"))
    with Prover(timeout=120) as prover:
        prover.include_book(rules)
        yield prover


def test_rewrite(prover):
    assert prover.rewrite("(car (cons (double a) b)) ; note") == "(* 2 A)"
    assert prover.rewrite("(if (natp a) 'x b)", ["(natp a)"]) == "'X"
    assert prover.rewrite('(cons "~x0 é" |a b|)') == '(CONS "~x0 é" |a b|)'
    prover.submit(LOOP)
    with pytest.raises(NotRewritten, match="PING-PONG"):
        prover.rewrite("(ping a)")


def test_prove(prover):
    assert prover.prove("(equal (double (double a)) (* 2 (* 2 a)))", name="kept")
    prover.submit('(thm (equal (double (double a)) (* 2 (* 2 a))) :hints (("Goal" :by kept)))')
    wrong = prover.prove("(equal (double a) (* 3 a))")
    assert not wrong
    assert "(* 3 A)" in wrong.report


@pytest.mark.parametrize(
    ("text", "cause"),
    [("(nowhere a)", "NOWHERE"), ("(car a", "unbalanced"), ("a) (good-bye", "unbalanced")],
)
def test_bad_terms_raise(prover, text, cause):
    for method in (prover.rewrite, prover.prove):
        with pytest.raises(BridgeError, match=cause):
            method(text)


def test_terms_as_values(prover):
    assert prover.rewrite(loads("(car (cons (double a) b))")) == loads("(* 2 a)")
    assert prover.rewrite(loads("(if (natp a) 'x b)"), [loads("(natp a)")]) == loads("'x")
    assert prover.rewrite(Symbol("a")) == Symbol("a")
    assert prover.prove(loads("(equal (double a) (* 2 a))"))
    assert "(* 3 A)" in prover.prove(loads("(equal (double a) (* 3 a))")).report
    awkward = [Fraction(-1, 3), 10**5000, 'q"\\n\n', [], True, [1, Symbol("."), 2]]
    awkward += map(Symbol, ["|a b|", "inf", ":key", "rpb::x", "#\\(", "#\\Space", "#C(1 1/2)"])
    assert prover.rewrite(Quoted(awkward)) == Quoted(awkward)
    assert prover.rewrite(Symbol("a) (good-bye")) == Symbol("|A) (GOOD-BYE|")
    with pytest.raises(BridgeError, match="no object for 0.5"):
        prover.rewrite([Symbol("double"), 0.5])


def test_a_formula_and_its_rules(prover):
    prover.submit(
        loads("(defthm two (implies (and (natp x) (not (zp x))) (and (posp x) (not (consp x)))))")
        + [Symbol(":rule-classes"), None]
    )
    assert prover.formula("double") == "(EQUAL (DOUBLE X) (+ X X))"
    assert prover.formula(Symbol("double-is-times-2")) == loads("(equal (double x) (* 2 x))")
    assert prover.formula("nowhere") is None
    assert prover.rules(Symbol("two")) == [
        loads(f"(implies (and (natp x) (not (zp x))) {conclusion})")
        for conclusion in ("(iff (posp x) t)", "(equal (consp x) nil)")
    ]
    with pytest.raises(BridgeError, match="NOWHERE is neither a theorem"):
        prover.rules("nowhere")


ORDERED = """
(defund same (x) x)
(local (in-theory (enable same)))
(rpb::def-rp-rule older (equal (same x) x))
(rpb::def-rp-rule newer (implies (natp x) (equal (same x) (nfix x))))
(rpb::def-rp-rule outer (equal (same (same x)) x) :rw-direction :outside-in)
(rpb::def-rp-rule off (equal (same (car x)) (car x)) :disabled t)
(defun same-meta (term) term)
(rpb::add-meta-rule :meta-fnc same-meta :trig-fnc same)
"""


def test_the_rules_for_a_function_come_in_the_order_of_trial(prover, rp_bridge, tmp_path):
    book = write_book(
        tmp_path / "ordered.lisp", '(include-book "replay" :dir :rp-bridge)' + ORDERED
    )
    run = rp_bridge("rules", "same", "--book", book)
    names = [line for line in run.stdout.splitlines() if not line.startswith(" ")]
    assert names == ["OUTER (outside-in)", "SAME-META (meta function)", "NEWER", "OLDER"]
    assert run.stdout.endswith("OLDER\n  (EQUAL (SAME X) X)\n")
    assert prover.rules_for(Symbol("double"))[-1] == ListedRule(
        Symbol("double-is-times-2"), "rule", False, loads("(equal (double x) (* 2 x))")
    )
    assert prover.rules_for("expt") == []
    with pytest.raises(BridgeError, match="NOWHERE is not a function"):
        prover.rules_for("nowhere")


def test_unproved_book_is_not_included(prover, tmp_path):
    book = write_book(tmp_path / "lie.lisp", "(defthm lie (equal (car x) x))")
    with pytest.raises(BridgeError, match="failed in LIE"):
        prover.include_book(book)
    with pytest.raises(BridgeError, match="LIE"):
        prover.submit("(rpb::add-rp-rule lie)")


def test_simplify_command(rp_bridge, tmp_path):
    (tmp_path / "rules.acl2").write_text('(defpkg "MINE" *acl2-exports*)')
    (tmp_path / "rules.lisp").write_text('(in-package "MINE")' + using("top"))
    run = rp_bridge("simplify", "(list (double a) (+ 1 2))", "--book", tmp_path / "rules.lisp")
    assert (run.returncode, run.stdout) == (0, "(CONS (* 2 A) '(3))\n"), run.stderr
    run = rp_bridge("simplify", "(double a)")
    assert (run.returncode, run.stdout) == (2, "")
    assert "DOUBLE" in run.stderr


def test_examples_in_the_manual(rp_bridge):
    docs = ROOT / "docs"
    exec(re.search(r"```python\n(.*?)```", (docs / "python-api.md").read_text(), re.S)[1], {})
    example = re.search(
        r"\$ rp-bridge (.*?)\n(.*?)```", (docs / "command-line.md").read_text(), re.S
    )
    assert rp_bridge(*shlex.split(example[1])).stdout == example[2]
