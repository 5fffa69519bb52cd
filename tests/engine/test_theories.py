"""ACL2's theories and rule classes as the rules of a proof. Each has a false neighbour."""

import pytest

from tests.support.forms import failure, leaves_unproved, proves, remainder, theorem, words

FLIP = """
(defund flip (p) (cons (cdr p) (car p)))
(defthm flip-of-cons (equal (flip (cons a b)) (cons b a))
  :hints (("Goal" :in-theory (enable flip))))
(deftheory flipping '(flip))
"""
TWICE = "(equal (flip (flip (cons a b))) (cons a b))"


@pytest.mark.parametrize(
    "options",
    [
        ":in-theory (enable)",
        ":in-theory (e/d (flipping) (flip-of-cons))",
        ":in-theory (union-theories '(flip) (theory 'minimal-theory))",
        ":in-theory nil :enable-rules '(flip)",
        ":in-theory nil :runes '(flip)",
        ":runes (current-theory :here)",
        ":runes '(flipping)",
        ":enable-rules (flipping)",
        ":enable-rules '((:definition flip) (:induction len) (:definition binary-+))",
    ],
)
def test_ways_to_name_a_theory(acl2, options):
    acl2.require(FLIP)
    assert proves(acl2, TWICE, options)
    assert leaves_unproved(acl2, "(equal (flip (cons a b)) (cons a b))", options)


@pytest.mark.parametrize(
    "options",
    [
        "",
        ":in-theory (disable flip-of-cons)",
        ":in-theory (enable) :disable-rules '(flip-of-cons)",
        ":in-theory nil",
        ":runes '((:type-prescription flip))",
        ":enable-rules '((:type-prescription flip))",
    ],
)
def test_what_a_theory_leaves_out_is_not_used(acl2, options):
    acl2.require(FLIP)
    assert "(FLIP (FLIP" in remainder(acl2, theorem(TWICE, options))


def test_a_theory_takes_the_place_of_the_rule_set(acl2):
    acl2.require(FLIP + "(rpb::add-rp-rule flip-of-cons)")
    assert proves(acl2, TWICE)
    assert leaves_unproved(acl2, TWICE, ":in-theory (disable flip-of-cons)")


def test_every_macro_takes_a_theory(acl2):
    acl2.require(FLIP + f"(rpb::rp-thm {TWICE} :in-theory (enable))")
    acl2.require(f"(rpb::defthmrp twice {TWICE} :in-theory '(flip))")
    assert (
        acl2.evaluate_text("(rpb::simplify '(flip (cons a b)) :in-theory (enable))") == "(CONS B A)"
    )
    assert "NO-SUCH-RULE" in failure(acl2, theorem(TWICE, ":in-theory (enable no-such-rule)"))


def test_the_engine_follows_undoing_and_new_rules(acl2):
    for value, other in ("12", "21"):
        with acl2.undoing():
            acl2.require(f"(defund seen (x) (cons {value} x))")
            assert leaves_unproved(acl2, f"(equal (car (seen a)) {value})", ":in-theory (enable)")
            acl2.require(
                f'(defthm head (equal (car (seen x)) {value}) :hints (("Goal" :expand (seen x))))'
            )
            assert proves(acl2, f"(equal (car (seen a)) {value})", ":in-theory (enable)")
            assert leaves_unproved(acl2, f"(equal (car (seen a)) {other})", ":in-theory (enable)")


def test_a_world_that_is_built_again_is_not_compared_with_the_last(acl2):
    for _ in range(2):
        with acl2.undoing():
            acl2.include_book("misc/records", dir="system")
            result = acl2.submit(
                theorem("(equal (g a (s a b r)) b)", ":in-theory (enable)"), timeout=30
            )
            assert result.ok


def test_a_second_proof_is_sent_no_rule(acl2):
    acl2.require(FLIP)
    sent = "(len (cdr (@ rpb::sent-runes)))"
    assert proves(acl2, TWICE, ":in-theory (enable)")
    first = acl2.evaluate(sent)
    assert proves(acl2, TWICE.replace("a b", "c d"), ":in-theory (enable)")
    assert acl2.evaluate(sent) == first > 0


def test_executable_counterparts_are_those_of_the_theory(acl2):
    acl2.require("(defund double (x) (* 2 x))")
    assert proves(acl2, "(equal (double 2) 4)", ":in-theory (enable)")
    assert leaves_unproved(acl2, "(equal (double 2) 4)", ":in-theory (disable (:e double))")


WEIGHT = """
(encapsulate (((weight *) => *))
  (local (defun weight (x) (len x)))
  (defthm weight-is-natural (natp (weight x))
    :rule-classes ((:rewrite :corollary (integerp (weight x)))
                   (:rewrite :corollary (equal (< (weight x) 0) nil)))))
"""


@pytest.mark.parametrize("option", [":runes", ":in-theory"])
def test_a_rune_is_its_corollary(acl2, option):
    acl2.require(WEIGHT)
    second = f"{option} '((:rewrite weight-is-natural . 2))"
    for name in "ax":  # With X, the lemma for ACL2 is the goal itself.
        assert proves(acl2, f"(integerp (weight {name}))", f"{option} '(weight-is-natural)")
    assert proves(acl2, "(<= 0 (weight a))", second)
    assert leaves_unproved(acl2, "(< 0 (weight a))", second)
    assert "INTEGERP" in acl2.evaluate_text(
        f"(rpb::simplify '(not (integerp (weight a))) {second})"
    )


def test_a_theorem_is_still_read_whole_if_its_classes_do_not_suffice(acl2):
    acl2.require(WEIGHT.replace("(natp (weight x))", "(and (natp (weight x)) (o-p (weight x)))"))
    assert proves(acl2, "(o-p (weight a))", ":runes '(weight-is-natural)")


STORE = """
(defund store (value index list) (update-nth index value list))
(defthm store-twice (equal (store v i (store w i l)) (store v i l))
  :hints (("Goal" :in-theory (enable store))))
(defthm store-apart
  (implies (and (natp i) (natp j) (not (equal i j)))
           (equal (store v i (store w j l)) (store w j (store v i l))))
  :rule-classes ((:rewrite :loop-stopper ((i j store))))
  :hints (("Goal" :in-theory (enable store))))
"""


@pytest.mark.parametrize("options", [":runes '(store-twice store-apart)", ":in-theory (enable)"])
def test_loop_stopper(acl2, options):
    acl2.require(STORE)
    claim = "(equal (store a 1 (store b 2 (store c 1 l))) (store {} 1 (store b 2 l)))"
    assert proves(acl2, claim.format("a"), options)
    assert leaves_unproved(acl2, claim.format("c"), options)


CHEAP = """
(defund plain (x) (car (list x)))
(defund tag (x) (if (consp x) 0 1))
(defthm plain-is-itself (equal (consp (plain x)) (consp x)) :hints (("Goal" :expand (plain x))))
(defthm tag-cheap (implies (consp x) (equal (tag x) 0))
  :rule-classes ((:rewrite :backchain-limit-lst {})) :hints (("Goal" :expand (tag x))))
"""


def test_backchain_limit_lst(acl2):
    goal, options = "(implies (consp a) (equal (tag (plain a)) 0))", ":in-theory (enable)"
    with acl2.undoing():
        acl2.require(CHEAP.format(1))
        assert proves(acl2, goal, options)
    acl2.require(CHEAP.format("(0)"))
    assert proves(acl2, "(equal (tag (cons a b)) 0)", options)
    assert ":BACKCHAIN-LIMIT-LST forbids" in remainder(acl2, theorem(goal, options))
    # A list of rules proved this before the limit was read, and still does.
    assert proves(acl2, goal, ":runes '(tag-cheap plain-is-itself)")


@pytest.mark.parametrize(("match_free", "proved"), [(":all", True), (":once", False)])
def test_match_free(acl2, match_free, proved):
    acl2.require(f"""
      (encapsulate (((knows * *) => *) ((wise *) => *) ((lucky *) => *))
        (local (defun knows (x y) (cons x y))) (local (defun wise (x) x))
        (local (defun lucky (x) (list x)))
        (defthm lucky-one (implies (and (knows x y) (wise y)) (lucky x))
          :rule-classes ((:rewrite :match-free {match_free}))))""")
    goal = "(implies (and (knows a b) (wise b) (knows a c)) (lucky a))"
    assert (proves if proved else leaves_unproved)(acl2, goal, ":in-theory (enable)")
    assert leaves_unproved(acl2, goal.replace("(wise b)", "(wise d)"), ":in-theory (enable)")


@pytest.mark.parametrize("option", [":runes", ":in-theory"])
def test_a_recursion_opens_over_a_list_that_is_written_out(acl2, option):
    assert proves(acl2, "(member-equal c (list a b c))", f"{option} '(member-equal)")
    assert leaves_unproved(acl2, "(member-equal d (list a b c))", f"{option} '(member-equal)")
    assert "(MEMBER-EQUAL A L)" in remainder(
        acl2, theorem("(member-equal a l)", ":in-theory (enable)")
    )


def test_the_definition_of_not_does_not_loop(acl2):
    assert proves(acl2, "(iff (not (not (consp a))) (consp a))", ":enable-rules '(not)")
    assert leaves_unproved(acl2, "(iff (not (consp a)) (consp a))", ":enable-rules '(not)")


def test_a_proof_forces_only_when_it_must(acl2):
    acl2.require("""
      (defund half (x) (/ x 2))
      (defund small (x) (< x 4))
      (defthm half-small (implies (force (equal x 2)) (small (half x))))""")
    assert proves(acl2, "(or (small (half a)) (not (small (half a))))", ":in-theory (enable)")
    assert proves(acl2, "(implies (member a '(2)) (small (half a)))", ":in-theory (enable)")
    assert "Key checkpoint" in failure(acl2, theorem("(small (half a))", ":in-theory (enable)"))
    assert leaves_unproved(acl2, "(small (half a))", ":in-theory (disable (:e force))")


def test_meta_rules_of_a_theory(acl2):
    acl2.include_book("arithmetic/top-with-meta", dir="system")
    claim = "(equal (equal (f (equal (+ a b c) (+ {} b))) k) (equal (f (equal (+ a c) (fix d))) k))"
    acl2.require("(defstub f (x) t)")
    assert proves(acl2, claim.format("d"), ":in-theory (enable)")
    assert leaves_unproved(acl2, claim.format("e"), ":in-theory (enable)")


CONTRADICTORY = "(implies (and (< a 0) (< 0 a)) (equal (car b) b))"


@pytest.mark.parametrize(
    "goal", [CONTRADICTORY, "(implies (and (car a) (not (car a))) (equal a b))"]
)
def test_contradictory_hypotheses_are_warned_of(acl2, goal):
    warning = "the hypotheses contradict each other"
    assert warning in words(acl2.require(theorem(goal)))
    assert warning not in words(acl2.require(theorem(goal, ":vacuity-check nil")))
    assert warning not in words(
        acl2.require(f"(rpb::defthmrp quiet {goal} :supress-warnings t :rule-classes nil)")
    )
    assert warning not in words(acl2.require(theorem("(implies (< a 0) (<= a 0))")))


def test_vacuity_check_refuses_contradictory_hypotheses(acl2):
    goal = "(implies (and (integerp a) (< 0 a) (< a {})) (equal (car (cons a b)) a))"
    assert proves(acl2, goal.format(2), ":vacuity-check t")
    assert "contradict" in failure(acl2, theorem(goal.format(1), ":vacuity-check t"))
