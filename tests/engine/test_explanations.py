"""A failed proof says what differs, which rules came close, and what stopped them."""

import pytest

from tests.support.forms import remainder

RULES = """
(defstub wrap (x y) t)
(defund keep (x) x)
(defund to-int (x) (ifix x))
(defund filled (x) (and (consp x) x))
(defund le (x y) (<= (rfix x) (rfix y)))
(in-theory (enable keep to-int filled le))
(rpb::def-rp-rule to-int-of-integer (implies (integerp (car (list x))) (equal (to-int x) x)))
(rpb::def-rp-rule keep-of-constant (implies (syntaxp (quotep x)) (equal (keep x) x)))
(rpb::def-rp-rule keep-of-keep (equal (keep (keep x)) (keep x)))
(rpb::def-rp-rule filled-under-iff (iff (filled x) (consp x)))
(rpb::def-rp-rule le-is-transitive (implies (and (le x y) (le y z)) (le x z)))
"""


@pytest.fixture
def report(acl2):
    acl2.require(RULES)
    return lambda goal, options="": remainder(acl2, f"(rpb::rp-thm {goal} {options})")


def test_the_smallest_difference_and_the_hypothesis_that_failed(report):
    text = report("(implies (consp b) (equal (wrap b (wrap (to-int a) c)) (wrap b (wrap a c))))")
    assert "(IMPLIES (CONSP B)" in text
    assert "left: (TO-INT A) right: A" in text
    assert "TO-INT-OF-INTEGER matched (TO-INT A)" in text
    assert "hypothesis 1, (INTEGERP (CAR (LIST A))), rewrote to (INTEGERP A)" in text


def test_other_obstacles(report):
    assert "SYNTAXP (QUOTEP X), was false" in report("(equal (keep a) b)")
    assert "(LE X Y), has a free variable" in report("(le a b)")
    assert "FILLED-UNDER-IFF matches (FILLED A) but keeps only IFF" in report(
        "(equal (filled a) b)"
    )
    disabled = report("(equal (keep (keep a)) b)", ":disable-rules (keep-of-keep)")
    assert "KEEP-OF-KEEP matches (KEEP (KEEP A)) but is disabled" in disabled


def test_why_one_rule_did_not_fire(report):
    goal = "(equal (keep (to-int a)) b)"
    assert "it needs (KEEP X) in place of (TO-INT A)" in report(goal, ":why keep-of-keep")
    assert "no call of LE" in report(goal, ":why le-is-transitive")
    assert "and applied 0 times" in report(goal, ":why to-int-of-integer")
    assert "is not in the rule set" in report(goal, ":why car-cons")


def test_the_profile_counts_tries_and_successes(report):
    text = report("(equal (wrap (to-int a) (to-int b)) (keep (keep a)))", ":profile t")
    rows = text.split("tries successes seconds rule")[1].split()
    # What remains is rewritten once more when it is split into cases.
    for name, counts in (("TO-INT-OF-INTEGER", ["4", "0"]), ("KEEP-OF-KEEP", ["1", "1"])):
        assert rows[rows.index(name) - 3 : rows.index(name) - 1] == counts
