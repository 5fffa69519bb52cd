"""Adopting the rule set of the real RP-Rewriter."""

from tests.support.forms import failure, leaves_unproved, obstacle, proves, theorem

PEER = """
(include-book "projects/rp-rewriter/top" :dir :system)
(defund old (x) (ifix x))
(defund new (x) (ifix x))
(defund newest (x) (ifix x))
(defund spare (x) x)
(defund trap (x) x)
(defund second-of (x y) (declare (ignore x)) y)
(in-theory (enable old new newest spare second-of))
(rp::def-rp-rule old-is-newest (equal (old x) (newest x)))
(rp::def-rp-rule old-is-new (equal (old x) (new x)))
(defthmd new-is-integer (integerp (new x)))
(rp::rp-attach-sc old-is-new new-is-integer)
(rp::add-rp-rule spare :disabled t)
(rp::add-rp-rule second-of :rw-direction :outside-in)
(rp::def-rw-opener-error trapped (trap x))
(rp::disable-exc-counterpart newest)
"""


def test_import_rp_rules(acl2):
    acl2.require(PEER)
    assert leaves_unproved(acl2, "(equal (old a) (new a))")
    listing = acl2.require("(rpb::import-rp-rules)").output
    assert "Not taken" in listing
    assert ":META" in listing
    assert proves(acl2, "(equal (old a) (new a))")
    assert leaves_unproved(acl2, "(equal (old a) (newest a))")
    assert proves(acl2, "(integerp (old a))")
    assert leaves_unproved(acl2, "(integerp (spare a))")
    assert leaves_unproved(acl2, "(equal (spare a) a)")
    assert proves(acl2, "(equal (spare a) a)", ":enable-rules '(spare)")
    assert leaves_unproved(acl2, "(equal (newest 1) 1)")
    assert proves(acl2, "(equal (second-of (trap a) b) b)")
    assert "TRAPPED" in obstacle(acl2, "(rpb::rp-thm (consp (cons (trap a) b)))")
    assert proves(acl2, "(implies (consp a) (equal (cdr (hons-get 1 (hons-acons 1 a b))) a))")


METAS = """
(include-book "projects/rp-rewriter/top" :dir :system)
(include-book "projects/rp-rewriter/meta-rule-macros" :dir :system)
(include-book "projects/rp-rewriter/proofs/eval-functions-lemmas" :dir :system)
(defun pair (x y) (cons (list x y) nil))
(defun packed (x) (cons x nil))
(defun front (x) (caar x))
(defun clip (x) (ifix x))
(defun clipped (x) (ifix x))
(defun wrapped (x) x)
(defun fast (x) x)
(defun slow (x) x)
(defun rewrite-peer-term (term)
  (declare (xargs :guard t))
  (case-match term
    (('pair x y) `(packed (list ,x ,y)))
    (('front ('packed ('list x &))) x)
    (('clip x) `(rp::rp 'integerp (clipped ,x)))
    (('clipped ('rp::rp ''integerp x)) `(rp::rp 'integerp ,x))
    (('fast ('rp::falist & x)) x)
    (('slow ('cons x y)) `(cons ,x ,y))
    (('equal ('wrapped x) y) `(equal ,x ,y))
    (& term)))
(rp::def-formula-checks-default-evl rp::rp-evl (strip-cars rp::*small-evl-fncs*))
(rp::def-formula-checks rp::peer-checks (pair packed front clip clipped wrapped fast slow))
(defmacro trigger (function)
  `(rp::add-meta-rule
    :meta-fnc rewrite-peer-term :trig-fnc ,function :formula-checks rp::peer-checks
    :hints (("Goal" :in-theory (enable rp::is-rp rp::is-if rp::valid-sc-single-step)))))
(trigger pair) (trigger front) (trigger clip) (trigger clipped) (trigger equal)
(trigger fast) (trigger slow)
(rp::attach-meta-fncs with-peer-terms)
(in-theory (disable pair packed front clip clipped wrapped fast slow))
(rpb::import-rp-rules)
"""


def test_the_peers_meta_functions_get_the_terms_that_they_expect(acl2):
    assert "Subgoal" not in acl2.require(METAS).output.split("Adopted")[1]
    for true, false in [
        ("(equal (front (pair a b)) a)", "(equal (front (pair a b)) b)"),
        ("(equal (front (pair 1 b)) 1)", "(equal (front (pair 1 b)) 2)"),
        ("(equal (clipped (clip a)) (clip a))", "(equal (clipped a) a)"),
        ("(implies (integerp a) (equal (clipped a) a))", "(implies a (equal (clipped a) a))"),
        ("(caar (fast (list* (cons 1 a) '(2 . 3) '((5)))))", "(cdar (fast (list (cons 1 a))))"),
        ("(caar (slow (list (cons 1 a))))", "(cdar (slow (list (cons 1 a))))"),
        ("(equal (wrapped (car (cons a b))) a)", "(equal (wrapped (car (cons a b))) b)"),
    ]:
        assert "RPB::CHECK-PEER-CLAIM" in acl2.require(theorem(true)).output
        assert leaves_unproved(acl2, false)


def test_the_peers_processor_confirms_only_what_a_meta_function_gives(acl2):
    acl2.require(METAS)
    hint = "(rpb::check-peer-claim clause '(rewrite-peer-term pair a b) state)"
    event = f"""(thm (equal (pair a b) (packed (list X b)))
                     :hints (("Goal" :clause-processor {hint})))"""
    assert acl2.submit(event.replace("X", "a")).ok
    assert "does not confirm" in failure(acl2, event.replace("X", "b"))


def test_calls_of_the_peers_macros_are_taken_over(acl2):
    acl2.require('(include-book "projects/rp-rewriter/top" :dir :system) (defund spare (x) x)')
    acl2.require("(rpb::with-macros (encapsulate () (rp::add-rp-rule spare)))")
    assert proves(acl2, "(equal (spare a) a)")
    assert (
        "RPB::CHECK-CLAUSE"
        in acl2.require("(rpb::with-macros (rp::rp-thm (equal (spare a) a)))").output
    )
    refusal = failure(
        acl2, '(ld \'((in-package "RP") (rpb::define-macros-here)) :ld-error-action :error)'
    )
    assert "defined already" in refusal
