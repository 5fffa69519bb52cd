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


UNWRAP = """
(include-book "projects/rp-rewriter/top" :dir :system)
(include-book "projects/rp-rewriter/meta-rule-macros" :dir :system)
(defun wrapped (x) x)
(defun unwrap (term) (declare (xargs :guard t)) (case-match term (('wrapped x) x) (& term)))
(rp::def-formula-checks-default-evl rp::rp-evl (strip-cars rp::*small-evl-fncs*))
(rp::def-formula-checks rp::unwrap-checks (wrapped))
(rp::add-meta-rule :meta-fnc unwrap :trig-fnc wrapped :formula-checks rp::unwrap-checks
                   :hints (("Goal" :in-theory (enable rp::is-rp rp::is-if))))
(rp::attach-meta-fncs with-unwrap)
(rpb::import-rp-rules)
"""


def test_a_meta_function_of_the_peer_is_run_and_its_result_left_to_the_peer(acl2):
    acl2.require(UNWRAP)
    assert (
        "(:META UNWRAP . WRAPPED)"
        in acl2.require(theorem("(equal (car (wrapped (cons a b))) a)")).output
    )
    assert leaves_unproved(acl2, "(equal (car (wrapped (cons a b))) b)")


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
