"""The verified checker, in real ACL2, on certificates that the engine had no part in."""

import itertools
import random
import re

import pytest

from rp_bridge.acl2.session import Outcome
from rp_bridge.books.cache import certified_books
from tests.checker.cases import CASES, WORLD, assume, identity, pass_writes
from tests.checker.certificate_builder import IFF, KINDS, NO_STEP, Certificate

INCLUDE = """(include-book "checker/top" :dir :rp-bridge
  :ttags nil :skip-proofs-okp nil :defaxioms-okp nil :uncertified-okp nil)"""

HARNESS = """
(defstub unknown (x) t)
(defattach unknown id)
(defun-nx ghost (x) x)
(defun scratch (x) (declare (xargs :mode :program)) x)
(defun doubled (n) (if (zp n) 0 (let ((x (doubled (- n 1)))) (cons x x))))

(defun fill-words (i words rpb::cert)
  (declare (xargs :stobjs rpb::cert :mode :program))
  (if (endp words)
      rpb::cert
    (let ((rpb::cert (rpb::update-wordsi i (car words) rpb::cert)))
      (fill-words (+ i 1) (cdr words) rpb::cert))))

(defun fill-objects (i objects rpb::cert)
  (declare (xargs :stobjs rpb::cert :mode :program))
  (if (endp objects)
      rpb::cert
    (let ((rpb::cert (rpb::update-objectsi i (car objects) rpb::cert)))
      (fill-objects (+ i 1) (cdr objects) rpb::cert))))

(defun fill-cert (words objects rpb::cert)
  (declare (xargs :stobjs rpb::cert :mode :program))
  (let* ((rpb::cert (rpb::resize-words (len words) rpb::cert))
         (rpb::cert (rpb::resize-objects (len objects) rpb::cert))
         (rpb::cert (fill-words 0 words rpb::cert)))
    (fill-objects 0 objects rpb::cert)))

; A trial is (goal words objects).  Its verdict is -1 for a rejection, or the number of subgoals.
(defun verdicts (trials found rpb::cert state)
  (declare (xargs :stobjs (rpb::cert state) :mode :program))
  (if (endp trials)
      (mv nil (reverse found) rpb::cert state)
    (let ((rpb::cert (fill-cert (second (car trials)) (third (car trials)) rpb::cert)))
      (mv-let (rejection subgoals summary)
        (rpb::check-clause (list (first (car trials))) nil rpb::cert state)
        (declare (ignore summary))
        (verdicts (cdr trials) (cons (if rejection -1 (len subgoals)) found) rpb::cert state)))))

(comp t)
(set-guard-checking nil)
"""

REJECTED = -1


@pytest.fixture(scope="module")
def checker(shared_session):
    certified_books("checker/top")
    with shared_session().undoing() as session:
        session.require("(deflabel before-checker)" + INCLUDE + "(deflabel after-checker)")
        session.require(WORLD + HARNESS)
        yield session
        session.require("(set-guard-checking t)")


def listed(items):
    return "(" + " ".join(map(str, items)) + ")"


def prove(session, certificate, goal=None, objects=None, runes="nil"):
    """Offers the certificate to `thm`. Only a subgoal can make use of ACL2's own prover."""
    objects = objects or "'" + listed(certificate.objects)
    session.require(
        f"(let ((rpb::cert (fill-cert '{listed(certificate.words)} {objects} rpb::cert)))"
        " rpb::cert)"
    )
    result = session.submit(
        f"""(thm {goal or certificate.goal} :hints (("Goal" :do-not-induct t :clause-processor
              (rpb::check-clause clause '("Blame the test." . {runes}) rpb::cert state))))"""
    )
    assert result.outcome in (Outcome.SUCCESS, Outcome.SOFT_ERROR), result.output
    return result


def rejection(result):
    assert not result.ok
    text = " ".join(result.output.split())
    return re.search(r"The checker rejected the certificate\. (.*?) Blame the test\.", text)[1]


def verdicts(session, trials):
    return verdicts_of_form(
        session, "'" + listed(f"({g} {listed(w)} {listed(o)})" for g, w, o in trials)
    )


def verdicts_of_form(session, form):
    return session.evaluate(f"(verdicts {form} nil rpb::cert state)")[1]


def holds_on_small_values(session, goal):
    values = ["nil", "t", "2", "((1 . 3) . 4)"]
    instances = (
        f"(let ((x '{x}) (y '{y})) (declare (ignorable x y)) {goal})"
        for x, y in itertools.product(values, repeat=2)
    )
    return session.evaluate(f"(and {' '.join(instances)} t)") is True


def test_every_kind_of_step_has_a_case():
    assert set(KINDS) <= {case.kind for case in CASES.values()}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.rejects_certificate
def test_wrong_step_is_rejected_and_its_neighbour_accepted(checker, name):
    case = CASES[name]
    right, _ = case.build(wrong=False)
    result = prove(checker, right)
    assert result.ok, result.output

    wrong, step = case.build(wrong=True)
    assert not holds_on_small_values(checker, wrong.goal)
    message = rejection(prove(checker, wrong))
    assert message.startswith(f"Step {step} ({case.kind}")
    assert case.complaint in message


@pytest.mark.rejects_certificate
def test_rejection_names_the_rule_and_shows_the_claim(checker):
    certificate, _ = CASES["rule_for_other_function"].build(wrong=True)
    message = rejection(prove(checker, certificate))
    assert "(rule ID-RULE)" in message
    assert message.endswith("(EQUAL (CAR X) X)")


@pytest.mark.rejects_certificate
def test_certificate_of_another_goal_is_rejected(checker):
    c = Certificate()
    c.conclude(identity(c, "x"))
    assert "does not match the goal" in rejection(prove(checker, c, "(equal (id x) y)"))


@pytest.mark.rejects_certificate
def test_goal_proved_only_under_an_assumption_is_rejected(checker):
    c = Certificate()
    c.finish("x", assume(c, "x", 1)[1])
    assert "No step shows" in rejection(prove(checker, c, "x"))


@pytest.mark.rejects_certificate
def test_context_that_claims_its_sibling_is_rejected(checker):
    certificate, _ = CASES["chain_from_another_context"].build(wrong=True)
    certificate.words[certificate.words[6] + 4 + 1] = 2
    assert "preorder" in rejection(prove(checker, certificate))


@pytest.mark.rejects_certificate
def test_other_version_is_rejected(checker):
    c = Certificate()
    c.conclude(identity(c, "x")).words[0] = 3
    assert "version" in rejection(prove(checker, c))


@pytest.mark.parametrize("position", [1, -1, 2**31, 2**59, 2**200, "1/2"])
@pytest.mark.rejects_certificate
def test_rule_at_no_position_is_rejected(checker, position):
    c = Certificate()
    c.conclude(c.rule("id-rule", {"x": "x"}, "(id x)", "x", position=position))
    assert "no such rule" in rejection(prove(checker, c))


@pytest.mark.rejects_certificate
def test_late_look_up_is_rejected(checker):
    c = Certificate()
    identity(c, "x")
    c.conclude(c.step("look up", "x", "y", "x", 0))
    assert rejection(prove(checker, c)).startswith("Step 1 (look up)")


@pytest.mark.rejects_certificate
def test_late_pass_over_writes_is_rejected(checker):
    c = Certificate()
    identity(c, "x")
    c.conclude(pass_writes(c, "'1", "y", "y", []))
    assert rejection(prove(checker, c)).startswith("Step 1 (pass writes)")


@pytest.mark.parametrize(("function", "true"), [("car", True), ("cdr", False)])
def test_a_lemma_is_left_to_acl2(checker, function, true):
    c = Certificate()
    lemma = f"((equal ({function} (cons a b)) a) :engine)"
    c.conclude(c.rule(lemma, {"a": "x", "b": "y"}, f"({function} (cons x y))", "x"))
    assert verdicts(checker, [(c.goal, c.words, c.objects)]) == [1]
    result = prove(checker, c)
    assert result.ok == true and ("*** Key checkpoint" in result.output) != true


def test_false_subgoal_is_left_to_acl2(checker):
    c = Certificate()
    c.conclude(c.step("subgoal", "(consp x)", "'t", c.object("(consp x)"), mode=IFF))
    assert verdicts(checker, [(c.goal, c.words, c.objects)]) == [1]
    assert "*** Key checkpoint" in prove(checker, c).output


def test_runes_reach_the_summary(checker):
    c = Certificate()
    result = prove(checker, c.conclude(identity(c, "x")), runes="((:definition doubled))")
    assert result.ok
    assert "(:DEFINITION DOUBLED)" in result.output


def evaluation(call, value):
    c = Certificate()
    c.conclude(c.step("evaluate", call, f"'{value}"))
    return c


@pytest.mark.parametrize(
    ("call", "value"),
    [
        ("(halves '7)", "(3 1)"),
        ("(halves 'seven)", "(0 0)"),
        ("(parts '5)", "(nil)"),
        ("(car '(:ask-acl2))", ":ask-acl2"),
        ("(if 'nil '1 '2)", "2"),
        ("(hons-get '1 '((1 . 2)))", "(1 . 2)"),
    ],
)
@pytest.mark.rejects_certificate
def test_evaluation_gives_the_logical_value(checker, call, value):
    result = prove(checker, evaluation(call, value))
    assert result.ok, result.output
    assert "not the value" in rejection(prove(checker, evaluation(call, "other")))


@pytest.mark.parametrize("call", ["(unknown '1)", "(ghost '1)"])
@pytest.mark.rejects_certificate
def test_evaluation_uses_no_attachment_and_no_hidden_body(checker, call):
    assert "cannot execute" in rejection(prove(checker, evaluation(call, "1")))


@pytest.mark.rejects_certificate
def test_evaluation_refuses_what_is_no_logical_call(checker):
    calls = ["(scratch '1)", "(missing '1)", "(id '1 '1)", "(id)", "(w '1)", "(7 '1)"]
    trials = [evaluation(call, "1") for call in ["(id '1)", *calls]]
    found = verdicts(checker, [(c.goal, c.words, c.objects) for c in trials])
    assert found == [0] + [REJECTED] * len(calls)


def damaged(rng, certificate):
    words, objects = list(certificate.words), list(certificate.objects)
    for _ in range(rng.choice([1, 1, 1, 2, 3, 20])):
        at, choice = rng.randrange(len(words)), rng.random()
        if choice < 0.3:
            words[at] = max(-(2**31), min(2**31 - 1, words[at] + rng.choice([-2, -1, 1, 2])))
        elif choice < 0.6:
            words[at] = rng.choice(words)
        elif choice < 0.7:
            words[at] = rng.randrange(-len(objects) - 2, len(words) + 2)
        elif choice < 0.8:
            words[at] = rng.choice([-(2**31), 2**31 - 1, 2**31 - 2, rng.getrandbits(32) - 2**31])
        elif choice < 0.85:
            del words[at + 1 : at + rng.choice([2, len(words)])]
        else:
            junk = ["quote", ":free", '"text"', "1/2", "(lambda (x) x)", "((id-rule 0 . :free))"]
            junk += ["((id-rule -1 x) 3 (4 . 5))", "((lambda x) . y)", "(quote . 1)", "(1 . 2)"]
            objects[rng.randrange(len(objects))] = rng.choice(junk + objects)
    return words, objects


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.rejects_certificate
def test_damaged_certificates_prove_no_false_goal(checker, seed):
    rng = random.Random(seed)
    trials = []
    for case in CASES.values():
        right, wrong = case.build(wrong=False)[0], case.build(wrong=True)[0]
        trials += [(wrong.goal, *damaged(rng, c)) for c in [wrong] * 40 + [right] * 10]
    trials.append((wrong.goal, [], []))
    found = verdicts(checker, trials)
    assert len(found) == len(trials)
    # The only way to pass is to hand the false claim back to ACL2.
    assert [trial for trial, verdict in zip(trials, found, strict=True) if verdict == 0] == []


@pytest.mark.rejects_certificate
def test_damage_after_sound_steps_causes_no_lisp_error(checker):
    rng = random.Random(3)
    rights = [case.build(wrong=False)[0] for case in CASES.values()]
    found = verdicts(checker, [(c.goal, *damaged(rng, c)) for c in rights for _ in range(50)])
    assert found.count(REJECTED) > len(found) / 2


def test_long_certificate_needs_no_stack(checker):
    c = Certificate()
    step = identity(c, "x")
    for _ in range(100_000):
        step = c.step("chain", "(id x)", "x", "x", step, NO_STEP)
    assert prove(checker, c.conclude(step)).ok


def test_long_lists_and_lets_need_no_stack(checker):
    """The goal is (let ((x (cons x x))) ... (cons x (cons x ...))), and is its own subgoal."""
    depth = 50_000
    checker.require(
        """(defun nest (n front term)
             (declare (xargs :mode :program))
             (if (zp n)
                 term
               (nest (- n 1) front
                     (if front (list 'cons 'x term) `((lambda (x) ,term) (cons x x))))))
           (comp 'nest)"""
    )
    c = Certificate()
    bound = [c.node("x")]
    for _ in range(depth):
        bound.append(c.call("cons", bound[-1], bound[-1]))
    node = bound[-1]
    for _ in range(depth):
        node = c.append(c.object("cons"), 2, bound[-1], node)
    step = c.step("subgoal", node, "'t", c.object(",goal"), *bound[1:], mode=IFF)
    c.finish(node, step, *bound[1:])
    form = f"""(let ((goal (nest {depth} nil (nest {depth} t 'x))))
                 (list (list goal '{listed(c.words)} `{listed(c.objects)})))"""
    assert verdicts_of_form(checker, form) == [1]


@pytest.mark.rejects_certificate
def test_shared_constants_and_nodes_are_not_unfolded(checker):
    def offer(depth):
        c = Certificate()
        constant = shared = -1 - c.object(",(hons-copy (doubled 200))")
        for _ in range(200):
            shared = c.call("cons", shared, shared)
        c.step("evaluate", f"(doubled '{depth})", constant)
        c.step("chain", shared, constant, shared, NO_STEP, NO_STEP)
        c.conclude(identity(c, "x")).words[4] = 1
        return rejection(prove(checker, c, objects="`" + listed(c.objects)))

    for depth, step in [(200, 1), (199, 0)]:
        message = offer(depth)
        assert message.startswith(f"Step {step} ")
        assert len(message) < 5000


def test_including_the_checker_trusts_nothing(checker):
    assert checker.evaluate("(global-val 'ttags-seen (w state))") == []
    trusted = checker.evaluate("(strip-cars (table-alist 'trusted-cl-proc-table (w state)))")
    assert [symbol.name for symbol in trusted] == ["PROOF-BUILDER-CL-PROC"]  # ACL2's own
    assert checker.evaluate("(getpropc 'rpb::check-clause 'clause-processor)") is True
    assert checker.evaluate(
        "(eq (symbol-class 'rpb::check-clause (w state)) :common-lisp-compliant)"
    )


def test_including_the_checker_leaves_the_theory_alone(checker):
    def difference(first, second):
        return checker.evaluate(
            f"""(let ((world (w state)))
                  (loop$ for rune in (set-difference-theories (current-theory '{first})
                                                              (current-theory '{second}))
                         collect (symbol-package-name (base-symbol rune))))"""
        )

    assert difference("before-checker", "after-checker") == []
    assert set(difference("after-checker", "before-checker")) == {"RPB"}
