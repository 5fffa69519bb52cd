"""Pairs of certificates: a right one for a true goal, and a wrong neighbour for a false goal.

A case adds steps to a certificate and returns the one whose claim becomes the goal. With `wrong`
set, that step alone is at fault, and nothing else stands between the checker and a false theorem.
"""

from dataclasses import dataclass

from tests.checker.certificate_builder import (
    ARGUMENTS,
    AS_IT_IS,
    CLOSING_RULES,
    ELSE,
    EQUAL,
    IFF,
    NO_STEP,
    THEN,
    VALUE,
    Certificate,
)

WORLD = (
    CLOSING_RULES
    + """
(defun id (x) (declare (xargs :guard t)) x)
(defun truthy (x) (if x 1 nil))
(defun halves (n) (declare (xargs :guard (natp n))) (mv (floor n 2) (mod n 2)))
(defun parts (x) (cons (car x) (cdr x)))
(defthm id-rule (equal (id x) x) :rule-classes nil)
(defthm truthy-rule (iff (truthy x) x) :rule-classes nil)
(defthm parts-rule (implies (force (consp x)) (equal (parts x) x)) :rule-classes nil)
(defthm car-of-atom (implies (not (consp x)) (not (car x))) :rule-classes nil)
(defthm let-rule (equal (id (cons x y)) (let ((y x) (x y)) (cons y x))) :rule-classes nil)
(defthm two-rules (and (equal (truthy t) 1) (equal (id 2) 2)) :rule-classes nil)
(defthm twice (equal (cdr (cons x x)) x) :rule-classes nil)
(defun either (x y) (if x (id y) (not y)))
(defthm either-rule (equal (either x y) (if x (id y) (not y))) :rule-classes nil)
(defthm next-rule (implies (natp x) (equal (id x) (+ -1 (+ 1 x)))) :rule-classes nil)
(defun put (key value memory) (and (natp key) (acons key value memory)))
(defun mirror (key value memory) (acons key value (acons 1 value memory)))
(in-package "RPB")
(defmacro read-of (key memory)
  `((lambda (key memory base) (declare (ignorable base)) (hons-assoc-equal key memory))
    ,key ,memory base))
(defmacro write-by (writer)
  `((lambda (written memory value base) (declare (ignorable base)) (,writer written value memory))
    written memory value base))
(defthm acl2::passes-put
  (implies (and (not (equal key written)) (natp written))
           (equal (read-of key (write-by acl2::put)) (read-of key memory)))
  :rule-classes nil)
(defthm acl2::passes-mirror
  (implies (and (not (equal key written)) (not (equal key 1)))
           (equal (read-of key (write-by acl2::mirror)) (read-of key memory)))
  :rule-classes nil)
(in-package "ACL2")
"""
)


@dataclass
class Case:
    add_steps: object
    kind: str
    complaint: str

    def build(self, wrong):
        certificate = Certificate()
        step = self.add_steps(certificate, wrong)
        return certificate.conclude(step), step


CASES = {}


def case(kind, complaint):
    def register(function):
        CASES[function.__name__] = Case(function, kind, complaint)

    return register


def identity(c, term):
    return c.rule("id-rule", {"x": term}, f"(id {term})", term)


def truthy(c, term):
    return c.rule("truthy-rule", {"x": term}, f"(truthy {term})", term, mode=IFF)


def assume(c, test, truth, parent=0):
    """A new context, and the step that states its assumption."""
    context = c.context(parent, test, truth)
    right, mode = ("'t", IFF) if truth else ("'nil", EQUAL)
    return context, c.step("assume", test, right, mode=mode, context=context)


@case("assume", "does not assume the left side")
def assume_another_term(c, wrong):
    return c.step("assume", "y" if wrong else "x", "'t", mode=IFF, context=c.context(0, "x", 1))


@case("assume", "not what its context assumes")
def assume_true_as_t(c, wrong):
    return c.step("assume", "x", "'t", mode=EQUAL if wrong else IFF, context=c.context(0, "x", 1))


@case("assume", "not what its context assumes")
def assume_other_truth(c, wrong):
    return c.step("assume", "x", "'nil", context=c.context(0, "x", int(wrong)))


@case("assume", "does not assume the left side")
def assume_in_context_zero(c, wrong):
    c.contexts[0][2] = c.node("x")
    return c.step("assume", "x", "'nil", context=0 if wrong else c.context(0, "x", 0))


@case("chain", "second premise")
def chain_with_gap(c, wrong):
    first, second = identity(c, "(id x)"), identity(c, "y" if wrong else "x")
    return c.step("chain", "(id (id x))", "y" if wrong else "x", "(id x)", first, second)


@case("chain", "first premise")
def chain_on_itself(c, wrong):
    earlier = identity(c, "x")
    right = "y" if wrong else "x"
    return c.step("chain", "(id x)", right, right, earlier + wrong, NO_STEP)


@case("chain", "first premise")
def chain_of_iff_as_equal(c, wrong):
    mode = EQUAL if wrong else IFF
    return c.step("chain", "(truthy x)", "x", "x", truthy(c, "x"), NO_STEP, mode=mode)


@case("chain", "first premise")
def chain_of_constants(c, wrong):
    return c.step("chain", "'1", "'2", "'2", NO_STEP, NO_STEP, mode=EQUAL if wrong else IFF)


@case("chain", "first premise")
def chain_from_another_context(c, wrong):
    outer, premise = assume(c, "x", 0)
    context = c.context(0 if wrong else outer, "y", 1)
    return c.step("chain", "x", "'nil", "'nil", premise, NO_STEP, context=context)


@case("chain", "first premise")
def chain_from_inner_context(c, wrong):
    outer = c.context(0, "y", 1)
    inner, premise = assume(c, "x", 0, outer)
    return c.step("chain", "x", "'nil", "'nil", premise, NO_STEP, context=outer if wrong else inner)


@case("congruence", "not calls of one function")
def congruence_of_two_functions(c, wrong):
    right = "(cdr x)" if wrong else "(car x)"
    return c.step("congruence", "(car (id x))", right, identity(c, "x"))


@case("congruence", "pair of arguments")
def congruence_without_last_argument(c, wrong):
    right = "(cons x y)" if wrong else "(cons x x)"
    return c.step("congruence", "(cons (id x) x)", right, identity(c, "x"), NO_STEP)


@case("congruence", "pair of arguments")
def congruence_under_iff(c, wrong):
    function = "id" if wrong else "not"
    return c.step("congruence", f"({function} (truthy x))", f"({function} x)", truthy(c, "x"))


@case("branches", "assumes something other than the test")
def branches_with_other_truth(c, wrong):
    context, premise = assume(c, "x", 0)
    if wrong:
        return c.step("branches", "(if x x y)", "(if x 'nil y)", NO_STEP, context, premise, 0, -1)
    return c.step("branches", "(if x y x)", "(if x y 'nil)", NO_STEP, 0, -1, context, premise)


@case("branches", "assumes something other than the test")
def branches_under_more_assumptions(c, wrong):
    outer, premise = assume(c, "y", 0)
    inner = c.context(outer, "x", 1)
    operands = NO_STEP, inner, premise, 0 if wrong else outer, NO_STEP
    return c.step("branches", "(if x y x)", "(if x 'nil x)", *operands, context=operands[3])


@case("branches", "relate the tests")
def branches_of_other_test(c, wrong):
    right = "(if y '1 '2)" if wrong else "(if x '1 '2)"
    return c.step("branches", "(if (truthy x) '1 '2)", right, truthy(c, "x"), 0, -1, 0, -1)


@case("branches", "false branches")
def branches_that_differ(c, wrong):
    right = "(if x y y)" if wrong else "(if x y x)"
    return c.step("branches", "(if x y (id x))", right, NO_STEP, 0, -1, 0, identity(c, "x"))


@case("choose", "does not decide the test")
def choose_against_the_test(c, wrong):
    return c.step("choose", "(if '7 x y)", "y" if wrong else "x", int(not wrong), -1, -1)


@case("choose", "chosen branch")
def choose_other_branch(c, wrong):
    return c.step("choose", "(if 'nil x y)", "x" if wrong else "y", 0, -1, -1)


@case("rule", "left side does not match")
def rule_for_other_function(c, wrong):
    return c.rule("id-rule", {"x": "x"}, "(car x)" if wrong else "(id x)", "x")


@case("rule", "left side does not match")
def rule_with_variable_bound_twice(c, wrong):
    return c.rule("twice", {"x": "x"}, "(cdr (cons x y))" if wrong else "(cdr (cons x x))", "x")


@case("rule", "left side does not match")
def rule_with_unbound_variable(c, wrong):
    return c.rule("id-rule", {"y" if wrong else "x": "x"}, "(id x)", "y" if wrong else "x")


@case("rule", "right side does not match")
def rule_at_other_position(c, wrong):
    return c.rule("two-rules", {}, "(id '2)", "'1" if wrong else "'2", position=1)


@case("rule", "no such rule")
def rule_of_no_theorem(c, wrong):
    return c.rule("missing" if wrong else "id-rule", {"x": "x"}, "(id x)", "y" if wrong else "x")


@case("rule", "gives only IFF")
def rule_of_iff_as_equal(c, wrong):
    return c.rule("truthy-rule", {"x": "x"}, "(truthy x)", "x", mode=EQUAL if wrong else IFF)


@case("rule", "does not establish a hypothesis")
def rule_with_false_hypothesis(c, wrong):
    context, premise = assume(c, "(consp x)", int(not wrong))
    return c.rule("parts-rule", {"x": "x"}, "(parts x)", "x", "(consp x)", premise, context=context)


@case("rule", "does not match its node")
def rule_with_other_hypothesis(c, wrong):
    test = "(consp y)" if wrong else "(consp x)"
    context, premise = assume(c, test, 0)
    return c.rule("car-of-atom", {"x": "x"}, "(car x)", "'nil", test, premise, context=context)


@case("rule", "right side does not match")
def rule_with_swapped_let(c, wrong):
    a, b = "yx" if wrong else "xy"
    return c.rule("let-rule", {"x": "x", "y": "y"}, "(id (cons x y))", f"(cons {a} {b})", a, b)


@case("evaluate", "not the value")
def evaluate_primitive(c, wrong):
    return c.step("evaluate", "(binary-+ '1 'a)", "'2" if wrong else "'1")


@case("evaluate", "not the value")
def evaluate_defined_function(c, wrong):
    return c.step("evaluate", "(parts '(1 2))", "'(1)" if wrong else "'(1 2)")


@case("evaluate", "not a call on constants")
def evaluate_variable(c, wrong):
    return c.step("evaluate", "(car x)" if wrong else "(car '3)", "'nil")


def alist_entries(c):
    """An alist that shadows the key 1 and ends in `y`, and the words that describe it."""
    older = "(cons (cons '1 x) y)"
    alist = f"(cons '(1 . 2) {older})"
    return alist, (older, "(cons '1 x)", "'1", alist, "'(1 . 2)", "'1")


@case("look up", "not the result")
def look_up_shadowed_key(c, wrong):
    alist, entries = alist_entries(c)
    right = "(cons '1 x)" if wrong else "'(1 . 2)"
    return c.step("look up", f"(hons-assoc-equal '1 {alist})", right, "y", 2, *entries)


@case("look up", "not the result")
def look_up_past_present_key(c, wrong):
    alist, entries = alist_entries(c)
    look_up = "(hons-assoc-equal '1" if wrong else "(hons-assoc-equal '2"
    return c.step("look up", f"{look_up} {alist})", f"{look_up} y)", "y", 2, *entries)


@case("look up", "does not extend")
def look_up_with_entry_left_out(c, wrong):
    alist, entries = alist_entries(c)
    if wrong:
        left, right = f"(hons-assoc-equal '1 {alist})", "(cons '1 x)"
        return c.step("look up", left, right, "y", 1, alist, right, "'1")
    return c.step("look up", f"(hons-assoc-equal '1 {alist})", "'(1 . 2)", "y", -3, *entries)


@case("look up", "does not extend")
def look_up_under_other_key(c, wrong):
    key = "'2" if wrong else "'1"
    left = f"(hons-assoc-equal {key} '((1 . 2)))"
    return c.step("look up", left, "'(1 . 2)", "'nil", 1, "'((1 . 2))", "'(1 . 2)", key)


@case("look up", "not the result")
def look_up_in_table_of_other_alist(c, wrong):
    alist, entries = alist_entries(c)
    c.step("look up", f"(hons-assoc-equal '1 {alist})", "'(1 . 2)", "y", 2, *entries)
    base = "x" if wrong else alist
    return c.step("look up", f"(hons-assoc-equal '1 {base})", "'(1 . 2)", base, 0)


@case("subgoal", "does not match")
def subgoal_that_says_less(c, wrong):
    left = "(equal x y)" if wrong else "(equal x x)"
    return c.step("subgoal", left, "'t", c.object("((lambda (y) (equal y y)) x)"), "x", mode=IFF)


@case("subgoal", "claims more")
def subgoal_as_equal(c, wrong):
    mode = EQUAL if wrong else IFF
    return c.step("subgoal", "(cons x x)", "'t", c.object("(cons x x)"), mode=mode)


def pass_writes(c, key, current, found, writes, oldest="y", restart=True):
    """Reads `key`. `writes` are (function, key, value, memory), oldest first."""
    words = []
    for function, written, value, memory in writes:
        write = f"({function} {written} {value} {memory})"
        words += [write, c.cite(f"passes-{function}", []), written, memory, value, "'nil"]
    left, right = (f"(hons-assoc-equal {key} {memory})" for memory in (current, found))
    count = -1 - len(writes) if restart else len(writes)
    head = (count, c.object("(hons-assoc-equal rpb::key rpb::memory)"), oldest)
    return c.step(
        "pass writes", left, right, *head, key, current, "'nil", key, found, "'nil", *words
    )


FIRST, SECOND, THIRD = (
    "(put '1 x y)",
    "(put '1 '5 (put '1 x y))",
    "(put '2 x (put '1 '5 (put '1 x y)))",
)
WRITES = [("put", "'1", "x", "y"), ("put", "'1", "'5", FIRST), ("put", "'2", "x", SECOND)]


@case("pass writes", "newest write at that key")
def pass_a_write_at_the_same_key(c, wrong):
    return pass_writes(c, "'1", THIRD, FIRST if wrong else SECOND, WRITES)


@case("pass writes", "newest write at that key")
def pass_all_writes(c, wrong):
    return pass_writes(c, "'2" if wrong else "'3", THIRD, "y", WRITES)


@case("pass writes", "no rule lets the read pass")
def pass_with_a_write_left_out(c, wrong):
    return pass_writes(c, "'1", THIRD, FIRST if wrong else SECOND, WRITES[:: 1 + wrong])


@case("pass writes", "no rule lets the read pass")
def pass_a_write_whose_key_fails_the_test(c, wrong):
    key = "'-2" if wrong else "'2"
    return pass_writes(c, "'1", f"(put {key} x y)", "y", [("put", key, "x", "y")])


@case("pass writes", "no rule lets the read pass")
def pass_by_a_rule_that_tests_the_key_that_is_read(c, wrong):
    function = "mirror" if wrong else "put"
    return pass_writes(c, "'1", f"({function} '2 x y)", "y", [(function, "'2", "x", "y")])


@case("pass writes", "constant key in the current memory")
def pass_with_a_key_that_is_no_constant(c, wrong):
    return pass_writes(c, "x" if wrong else "'3", THIRD, "y", WRITES)


@case("pass writes", "constant key in the current memory")
def pass_by_the_table_of_another_memory(c, wrong):
    pass_writes(c, "'3", SECOND, "y", WRITES[:2])
    if wrong:
        return pass_writes(c, "'2", THIRD, "y", [], restart=False)
    return pass_writes(c, "'1", THIRD, SECOND, WRITES[2:], restart=False)


@case("rule", "left side")
def whole_rule_for_a_part_of_its_conclusion(c, wrong):
    left = "(id x)" if wrong else "(equal (id x) x)"
    return c.rule("id-rule", {"x": "x"}, left, "'t", position=":whole", mode=IFF)


@case("rewrite", "no such rule")
def rewrite_by_no_theorem(c, wrong):
    name, right = ("missing", "y") if wrong else ("id-rule", "x")
    return c.rewrite(name, {"x": "x"}, "(id x)", right, AS_IT_IS, AS_IT_IS)


@case("rewrite", "gives only IFF")
def rewrite_by_iff_as_equal(c, wrong):
    mode = EQUAL if wrong else IFF
    return c.rewrite("truthy-rule", {"x": "x"}, "(truthy x)", "x", AS_IT_IS, AS_IT_IS, mode=mode)


@case("rewrite", "left side")
def rewrite_of_arguments_that_are_only_iff(c, wrong):
    inner = "(truthy x)" if wrong else "(id x)"
    premise = (truthy if wrong else identity)(c, "x"), AS_IT_IS
    return c.rewrite("id-rule", {"x": "x"}, f"(id {inner})", "x", ARGUMENTS, premise, AS_IT_IS)


@case("rewrite", "left side")
def rewrite_of_arguments_of_another_function(c, wrong):
    left = "(car x)" if wrong else "(id x)"
    return c.rewrite("id-rule", {"x": "x"}, left, "x", ARGUMENTS, AS_IT_IS, AS_IT_IS)


@case("rewrite", "right side")
def rewrite_that_goes_on_by_iff(c, wrong):
    inner = "(truthy x)" if wrong else "(id x)"
    rest = (truthy if wrong else identity)(c, "x"), AS_IT_IS
    return c.rewrite("id-rule", {"x": inner}, f"(id {inner})", "x", AS_IT_IS, rest)


@case("rewrite", "right side")
def rewrite_by_a_step_of_an_inner_context(c, wrong):
    context, premise = assume(c, "x", 0)
    words = AS_IT_IS, (premise, AS_IT_IS)
    return c.rewrite("id-rule", {"x": "x"}, "(id x)", "'nil", *words, context=context * (not wrong))


@case("rewrite", "right side")
def rewrite_by_itself(c, wrong):
    words = AS_IT_IS, (len(c.records), AS_IT_IS)
    return c.rewrite("id-rule", {"x": "x"}, "(id x)", "y" if wrong else "x", *words)


@case("rewrite", "right side")
def rewrite_to_the_true_branch(c, wrong):
    context, premise = assume(c, "x", int(not wrong))
    words = AS_IT_IS, THEN, (premise, AS_IT_IS), AS_IT_IS
    bindings = {"x": "x", "y": "y"}
    return c.rewrite("either-rule", bindings, "(either x y)", "(id y)", *words, context=context)


@case("rewrite", "right side")
def rewrite_to_the_false_branch(c, wrong):
    test = "'2" if wrong else "'nil"
    words = AS_IT_IS, ELSE, AS_IT_IS, ARGUMENTS, (truthy(c, "y"), AS_IT_IS)
    bindings, left = {"x": test, "y": "(truthy y)"}, f"(either {test} (truthy y))"
    return c.rewrite("either-rule", bindings, left, "(not y)", *words)


@case("rewrite", "right side")
def rewrite_to_a_value(c, wrong):
    right = "'3" if wrong else "'2"
    return c.rewrite("next-rule", {"x": "'2"}, "(id '2)", right, AS_IT_IS, VALUE, VALUE)


@case("rewrite", "right side")
def rewrite_to_the_value_of_a_variable(c, wrong):
    x = "x" if wrong else "'nil"
    return c.rewrite("id-rule", {"x": x}, f"(id {x})", "'nil", AS_IT_IS, VALUE)


@case("rewrite", "right side")
def rewrite_to_the_mark_for_no_value(c, wrong):
    x, right = ("x", "':ask-acl2") if wrong else ("'2", "'2")
    return c.rewrite("id-rule", {"x": x}, f"(id {x})", right, AS_IT_IS, VALUE)


@case("rewrite", "hypothesis")
def rewrite_with_a_hypothesis_whose_value_is_false(c, wrong):
    x, right = ("'t", "'0") if wrong else ("'2", "'2")
    return c.rewrite("next-rule", {"x": x}, f"(id {x})", right, AS_IT_IS, VALUE, VALUE)


@case("rewrite", "hypothesis")
def rewrite_with_a_false_hypothesis(c, wrong):
    context, premise = assume(c, "(consp x)", int(not wrong))
    words = AS_IT_IS, AS_IT_IS, (premise, AS_IT_IS)
    return c.rewrite("parts-rule", {"x": "x"}, "(parts x)", "x", *words, context=context)


@case("rewrite", "right side")
def rewrite_in_an_unknown_way(c, wrong):
    right, way = ("y", 7) if wrong else ("x", AS_IT_IS)
    return c.rewrite("id-rule", {"x": "x"}, "(id x)", right, AS_IT_IS, way)


@case("kind 11", "no such kind")
def unknown_kind(c, wrong):
    return c.step(11, "x", "y") if wrong else identity(c, "x")
