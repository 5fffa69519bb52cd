"""Each feature of the rewriter proves a goal, and fails on a false neighbour."""

import random

import pytest

from tests.support.forms import fails_in_acl2, leaves_unproved, obstacle, proves, remainder, theorem

RULES = """
(defund keep (x) x)
(defund to-int (x) (ifix x))
(defund twice (x) (+ x x))
(defund size (x) (if (consp x) (+ 1 (size (cdr x))) 0))
(defmacro rule (name formula &rest options)
  `(rpb::def-rp-rule ,name ,formula ,@options :disabled-for-acl2 t
     :hints (("Goal" :in-theory (enable keep to-int twice size)))))
"""


@pytest.fixture
def acl2(acl2):
    acl2.require(RULES)
    return acl2


def only_the_first_is_proved(acl2, true, false, options=""):
    acl2.require(f"(rpb::rp-thm {true} {options})")
    assert leaves_unproved(acl2, false, options)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("(implies (equal a b) (equal (keep a) (keep b)))", "(equal (keep a) (keep b))"),
        (
            "(implies (and (keep a) (equal a b)) (keep b))",
            "(implies (or (keep a) (equal a b)) (keep b))",
        ),
        (
            "(implies (and (keep a) (not (keep b))) (not (equal a b)))",
            "(implies (and (keep a) (keep b)) (not (equal a b)))",
        ),
        (
            "(implies (equal a (keep a)) (equal (keep (keep a)) a))",
            "(implies a (equal (keep b) a))",
        ),
        (
            "(implies (and (equal a (if c (keep b) b)) (equal b c) c) (equal a (keep c)))",
            "(implies (equal a (if c (keep b) b)) (implies c (equal a (keep c))))",
        ),
        ("(implies (consp a) (equal (consp a) t))", "(implies (keep a) (equal (keep a) t))"),
        ("(iff (and a b) (and b a))", "(equal (and a b) (and b a))"),
        (
            "(equal (keep (if a b c)) (if a (keep b) (keep c)))",
            "(equal (keep (if a b c)) (if a (keep c) (keep b)))",
        ),
        (
            "(mv-let (x y) (mv a b) (equal (cons y x) (cons b a)))",
            "(mv-let (x y) (mv a b) (equal (cons x y) (cons b a)))",
        ),
        (
            "(equal (member a (the t b)) (mbe :logic (member-equal a b) :exec c))",
            "(equal (member a b) (mbe :logic c :exec (member-equal a b)))",
        ),
    ],
)
def test_the_base_theory(acl2, true, false):
    only_the_first_is_proved(acl2, true, false)


def test_hidden_terms_are_not_rewritten(acl2):
    acl2.require("(rule keep-is-identity (equal (keep x) x))")
    assert acl2.evaluate_text("(rpb::simplify '(cons (hide (keep a)) (keep a)))") == (
        "(CONS (HIDE (KEEP A)) A)"
    )


def test_outside_in_rules_see_raw_arguments(acl2):
    acl2.require("(rule inner (equal (keep x) (nth 0 (list x))))")
    acl2.require("(rule outer (equal (twice (keep x)) (* 2 x)))")
    goal = "(equal (twice (keep (car (cons a b)))) (* 2 a))"
    assert leaves_unproved(acl2, goal)
    acl2.require("(rpb::add-rp-rule outer :rw-direction :outside-in)")
    only_the_first_is_proved(acl2, goal, "(equal (twice (keep (car (cons a b)))) (* 2 b))")


def test_a_side_condition_learned_late_is_not_hidden_by_the_memo(acl2):
    acl2.require(
        """
        (defund number-of (x) (keep (ifix x)))
        (rpb::add-rp-rule number-of)
        (defthm number-of-is-integer (integerp (keep (ifix x))) :rule-classes nil
          :hints (("Goal" :in-theory (enable keep))))
        (rpb::rp-attach-sc number-of number-of-is-integer)
        (rule to-int-of-integer (implies (integerp x) (equal (to-int x) x)))
        """
    )
    early = "(to-int (keep (ifix a)))"
    only_the_first_is_proved(
        acl2,
        f"(equal (list {early} (to-int (number-of a))) (list (number-of a) (number-of a)))",
        "(equal (list (to-int (keep a)) (number-of a)) (list (keep a) (number-of a)))",
    )
    untyped = ":runes '(number-of)"
    assert proves(acl2, "(integerp (number-of a))", untyped)
    assert leaves_unproved(
        acl2, "(integerp (number-of a))", f"{untyped} :without (:side-conditions)"
    )


def test_a_recursive_definition_opens_where_its_tests_are_decided(acl2):
    acl2.require("(rpb::add-rp-rule size)")
    only_the_first_is_proved(
        acl2,
        "(equal (size (list* a b c)) (+ 1 1 (size c)))",
        "(equal (size (list* a b c)) 2)",
    )


def test_a_rule_about_hons_acons_matches_what_the_base_theory_makes_of_it(acl2):
    acl2.require("(rule size-of-acons (equal (size (hons-acons k v x)) (+ 1 (size x))))")
    only_the_first_is_proved(
        acl2,
        "(equal (size (hons-acons a b c)) (+ 1 (size c)))",
        "(equal (size (hons-acons a b c)) (size c))",
    )


def test_a_hypothesis_binds_a_variable(acl2):
    acl2.require("(rule named (implies (equal y (keep x)) (equal (twice x) (+ y y))))")
    only_the_first_is_proved(
        acl2, "(equal (twice a) (+ (keep a) (keep a)))", "(equal (twice a) (+ (keep b) (keep b)))"
    )


def test_the_search_for_free_variables_ends(acl2):
    premises = " ".join(f"(keep v{n})" for n in range(6))
    acl2.require(f"(rule hopeless (implies (and {premises} (to-int (cons y x))) (twice x)))")
    facts = " ".join(f"(keep a{n})" for n in range(100))
    acl2.require(f"(rpb::rp-thm (implies (and (to-int (cons b c)) {facts}) (twice c)))")
    assert leaves_unproved(acl2, f"(implies (and {facts}) (consp (keep (if (twice c) b c))))")


def test_a_constant_matches_a_sum(acl2):
    acl2.require("(rpb::disable-exc-counterpart twice)")
    acl2.require("(rule twice-of-successor (equal (twice (+ 1 x)) (+ 2 (twice x))))")
    only_the_first_is_proved(acl2, "(equal (twice 2) (+ 2 2 (twice 0)))", "(equal (twice 2) 5)")


def test_force_leaves_a_hypothesis_to_acl2(acl2):
    acl2.require("(rule forced (implies (force (integerp x)) (equal (to-int x) x)))")
    assert proves(acl2, "(implies (natp a) (equal (to-int (+ 1 a)) (+ 1 a)))")
    assert fails_in_acl2(acl2, theorem("(implies (rationalp a) (equal (to-int a) a))"))


def test_case_split_and_cases(acl2):
    acl2.require("(rule of-other (implies (not (integerp x)) (equal (to-int x) 0)))")
    acl2.require("(rule of-integer (implies (integerp x) (equal (to-int x) x)))")
    true, false = "(integerp (to-int a))", "(equal (to-int a) a)"
    # A list of rules leaves out the type that ACL2 inferred.
    untyped = ":runes '(of-other of-integer)"
    assert leaves_unproved(acl2, true, untyped)
    only_the_first_is_proved(acl2, true, false, f"{untyped} :cases ((integerp a))")
    acl2.require("(rule splits (implies (case-split (integerp x)) (equal (to-int x) x)))")
    only_the_first_is_proved(acl2, true, false, ":runes '(of-other splits)")


def test_the_backchain_limit(acl2):
    acl2.require("(rule keeps-integers (implies (integerp x) (integerp (keep x))))")
    goal = "(implies (integerp a) (integerp (keep (keep (keep (keep a))))))"
    assert proves(acl2, goal, ":runes '(keeps-integers) :backchain-limit 3")
    limited = ":runes '(keeps-integers) :backchain-limit 2"
    assert "backchain limit of 2" in remainder(acl2, theorem(goal, limited))


def test_backchaining_through_ever_larger_terms_ends(acl2):
    acl2.require("(rule grows (implies (consp (keep x)) (consp x)) :rule-classes nil)")
    assert "What remains" in remainder(acl2, "(rpb::rp-thm (consp a))")


@pytest.mark.parametrize(
    ("formula", "back"),
    [("(equal (twice x) (+ x x))", "(equal (+ x x) (twice x))"),
     ("(equal (twice x) (+ x x))", "(equal (+ x x) (twice (keep x)))"),
     ("(equal (twice x) (keep (+ x x)))", "(equal (+ x x) (keep (twice x)))")],
)  # fmt: skip
def test_a_loop_stops_and_names_its_rules(acl2, formula, back):
    acl2.require(f"(rule there {formula}) (rule and-back {back}) (rule idle (equal (keep 7) 7))")
    report = obstacle(acl2, "(rpb::rp-thm (equal (twice a) b) :step-limit 20000)")
    assert "limit" in report and "THERE" in report and "AND-BACK" in report
    assert "IDLE" not in report


@pytest.mark.parametrize("seed", range(3))
def test_fast_alists_agree_with_a_model(acl2, seed):
    """Shadowed keys, many extensions of one alist, and a tail that is unknown or constant."""
    rng = random.Random(seed)
    keys = ["0", "1", "'k", "'(1 . 2)", '"s"', "nil", "100000000000"]
    tail = ["tail", "nil", "'((k . 9) junk (0 . 8))"][seed]
    bindings, models = [f"(a0 {tail})"], [{}]
    for index in range(1, 60):
        older, key = rng.randrange(max(0, index - 4), index), rng.choice(keys)
        value = rng.choice([f"(keep (cons x {index}))", str(index)])
        bindings.append(f"(a{index} (hons-acons {key} {value} a{older}))")
        models.append({**models[older], key: value})
    reads = [(index, rng.choice(keys)) for index in rng.sample(range(60), 60) * 2]
    actual = [f"(hons-get {key} (make-fast-alist a{index}))" for index, key in reads]
    expected = [
        f"(cons {key} {models[index][key]})" if key in models[index] else f"(hons-get {key} a0)"
        for index, key in reads
    ]

    def goal():
        claim = f"(equal (list {' '.join(actual)}) (list {' '.join(expected)}))"
        return f"(let* ({' '.join(bindings)}) {claim})"

    assert proves(acl2, goal())
    assert proves(acl2, goal(), ":without (:fast-alists)")
    expected[rng.randrange(len(expected))] = "(cons 0 y)"
    assert leaves_unproved(acl2, goal())


def test_a_symbolic_key_may_shadow(acl2):
    read = "(hons-get 1 (hons-acons k b (hons-acons 1 a nil)))"
    only_the_first_is_proved(
        acl2, f"(implies (not (equal k 1)) (equal (cdr {read}) a))", f"(equal (cdr {read}) a)"
    )


def test_a_ladder_of_ifs_is_not_unfolded(acl2):
    acl2.require("(rule to-int-of-integer (implies (integerp x) (equal (to-int x) (keep x))))")

    def ladder(leaf):
        rungs = [f"(x (if (nth {n % 30} c) (cons x {n}) (cons ({leaf} a) x)))" for n in range(200)]
        return f"(let* ({' '.join(rungs)}) x)"

    claim = f"(equal {ladder('to-int')} {ladder('keep')})"
    only_the_first_is_proved(acl2, f"(implies (integerp a) {claim})", claim)


def test_deep_results_need_no_stack(acl2):
    acl2.require(
        """
        (defund nest (n x) (if (zp n) x (cons x (nest (+ -1 n) x))))
        (rpb::add-rp-rule nest)
        (rule size-of-cons (equal (size (cons x y)) (+ 1 (size y))))
        """
    )
    only_the_first_is_proved(
        acl2,
        "(equal (size (nest 100000 (list a))) (size (cons b (nest 99999 (list c)))))",
        "(equal (size (nest 100000 (list a))) (size (nest 99999 (list c))))",
    )
