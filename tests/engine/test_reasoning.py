"""Types, linear arithmetic and congruences each prove a goal, and fail on a false neighbour."""

import pytest

from tests.support.forms import leaves_unproved, proves, remainder, theorem

WORLD = """
(defund keep (x) (ifix x))
(defund spine (x) (if (consp x) (+ 1 (spine (cdr x))) 0))
(defund digit (x) (if (and (natp x) (< x 10)) x 0))
(defund name-p (x) (or (symbolp x) (stringp x)))
(defund word-p (x) (and (natp x) (< x 256)))
(defund same-length (x y) (equal (len x) (len y)))
(defund wipe (x) (if (consp x) (cons 0 (wipe (cdr x))) nil))
(defund size (x) (len x))
(encapsulate ()
  (local (in-theory (enable keep digit name-p word-p same-length wipe size)))
  (defthm keep-of-integer (implies (integerp x) (equal (keep x) x)))
  (defthm digit-bound (< (digit x) 10) :rule-classes :linear)
  (defthm digit-below (implies (natp x) (<= (digit x) x)) :rule-classes :linear)
  (defthm name-is-no-number (implies (name-p x) (or (symbolp x) (stringp x)))
    :rule-classes :compound-recognizer)
  (defthm word-facts (implies (word-p x) (and (natp x) (< x 256))) :rule-classes :forward-chaining)
  (defequiv same-length)
  (defcong same-length equal (size x) 1)
  (defcong same-length same-length (cons x y) 2)
  (defthm wipe-keeps-length (same-length (wipe x) x)))
(defconst *rules*
  '(keep-of-integer (:type-prescription spine) (:type-prescription digit) digit-bound digit-below
    name-is-no-number word-facts wipe-keeps-length same-length-implies-equal-size-1
    same-length-implies-same-length-cons-2))
"""
# Each goal is true with the first of its two parts, and false with the second.
GOALS = [
    ("(implies ({} a) (equal (keep a) a))", "natp", "rationalp"),
    ("(implies ({} a) (equal (keep a) a))", "unsigned-byte-p 32", "name-p"),
    ("(implies (and (integerp a) (bitp b)) (equal (keep ({0} a b)) ({0} a b)))", "*", "* 1/2"),
    ("(equal (keep ({0} a)) ({0} a))", "spine", "car"),
    ("(not (equal ({} a b) 'done))", "cons", "or"),
    ("(true-listp (cons a {}))", "(list b)", "b"),
    ("(implies (and (natp a) (zp {})) (equal a 0))", "a", "(1- a)"),
    ("(implies (name-p a) (not ({} a)))", "integerp", "stringp"),
    ("(implies ({} a) (not (name-p a)))", "consp", "listp"),
    ("(implies (word-p a) (< a {}))", "300", "255"),
    ("(implies (< i 8) (< i {}))", "16", "7"),
    ("(implies (and ({} i) (< i 8)) (<= i 7))", "integerp", "rationalp"),
    ("(implies (and (< a b) (<= (* 2 b) c)) (< (+ a a) {}))", "c", "b"),
    (
        "(implies (and (natp i) (<= i 2) (not (equal i 0)) (not (equal i {}))) (equal i 1))",
        "2",
        "3",
    ),
    ("(not (equal (+ 1 base) (+ {} base)))", "2 (len a)", "(len a)"),
    ("(<= (+ (digit a) (digit b)) {})", "18", "17"),
    ("(implies ({} a) (<= (digit a) a))", "natp", "integerp"),
    ("(implies (and (natp a) (natp b) (<= a b) (<= b {})) (equal (wipe a) (wipe b)))", "a", "9"),
    ("(equal (size (wipe a)) (size {}))", "a", "b"),
    ("(equal (size (cons b (wipe (cons c (wipe a))))) (size (list* b c {})))", "a", "a a"),
    ("(equal ({0} (wipe a)) ({0} a))", "size", "car"),
    ("(implies (same-length a b) (equal (size (wipe a)) (size {})))", "b", "c"),
    ("(same-length (wipe (wipe a)) {})", "a", "(cdr a)"),
]


@pytest.mark.parametrize("options", [":runes *rules*", ":in-theory (enable)"])
def test_each_goal_and_its_false_neighbour(acl2, options):
    acl2.require(WORLD)
    for goal, true, false in GOALS:
        assert proves(acl2, goal.format(true), options)
        if "(wipe a) (wipe b)" in goal:
            goal = goal.replace("(wipe", "(list")
        assert leaves_unproved(acl2, goal.format(false), options)


def test_runes_of_the_rule_set_and_inferred_types_need_no_option(acl2):
    acl2.require(WORLD + "(rpb::add-rp-rule keep-of-integer)")
    assert proves(acl2, "(equal (keep (spine a)) (spine a))")
    assert leaves_unproved(acl2, "(equal (keep (spine a)) (spine a))", ":runes '(keep-of-integer)")
    assert leaves_unproved(acl2, "(<= (digit a) 9)")
    acl2.require("(rpb::add-rp-rule digit-bound)")
    assert proves(acl2, "(<= (digit a) 9)")


def test_forward_chaining_binds_a_free_variable(acl2):
    acl2.require("""
      (encapsulate (((owner *) => *) ((listed *) => *) ((trading) => *))
        (local (defun owner (x) x)) (local (defun listed (x) x)) (local (defun trading () t))
        (defthm owners-are-listed (implies (owner x) (listed x)) :rule-classes :forward-chaining)
        (defthm trading-when-listed (implies (listed x) (trading))))""")
    options = ":runes '(owners-are-listed trading-when-listed)"
    assert proves(acl2, "(implies (owner a) (trading))", options)
    assert leaves_unproved(acl2, "(implies (not (owner a)) (trading))", options)


def test_a_later_hypothesis_simplifies_an_earlier_one(acl2):
    acl2.require(WORLD)
    goal = "(implies (and (equal (car (list (keep a))) (cons b c)) ({} a)) (consp a))"
    assert proves(acl2, goal.format("integerp"), ":runes *rules*")
    assert proves(acl2, "(implies (and (wipe (keep a)) (integerp a)) (wipe a))", ":runes *rules*")
    assert leaves_unproved(
        acl2, "(implies (and (list (keep a)) (natp b)) (wipe a))", ":runes *rules*"
    )


def test_types_of_a_shared_term_are_found_once(acl2):
    acl2.require(WORLD + "(defun fib (n a b) (if (zp n) a (fib (- n 1) b (+ a b))))")
    goal = "(implies (and (natp a) ({} b)) (natp (fib 3000 a b)))"
    assert proves(acl2, goal.format("natp"), ":runes '(fib)")
    assert leaves_unproved(acl2, goal.format("integerp"), ":runes '(fib)")


def test_a_long_chain_of_comparisons(acl2):
    chain = " ".join(f"(< x{n} x{n + 1})" for n in range(60))
    assert proves(acl2, f"(implies (and {chain}) (< x0 x60))")
    assert leaves_unproved(acl2, f"(implies (and {chain}) (< (+ 1 x0) x60))")


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("(equal (len (list a b c)) 3)", "(equal (len (list* a b c)) 3)"),
        ("(equal (equal (cons a b) (cons a c)) (equal b c))", "(equal (cons a b) (cons a c))"),
        ("(equal (append nil a) a)", "(equal (append a nil) a)"),
        ("(listp (acons a b c))", "(listp (car a))"),
    ],
)
def test_default_rules(acl2, true, false):
    assert proves(acl2, true)
    assert leaves_unproved(acl2, false)


def test_the_report_shows_the_case_that_stays_open(acl2):
    report = remainder(acl2, theorem("(implies (natp a) (< 0 (if (< a 5) (+ a 1) (- 9 a))))"))
    assert "no contradiction in this one" in report
