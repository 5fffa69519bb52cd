"""The book "svex", in real ACL2."""

import re
import shutil

import pytest

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.session import Outcome, Session
from rp_bridge.books.cache import certified_books
from tests.support.forms import formula_of, leaves_unproved, words
from tests.support.paths import ROOT
from tests.support.svex_graphs import OPERATORS, environments, operator_graph, selection_graph


@pytest.fixture
def svex(shared_session):
    with shared_session("top", "svex").undoing() as session:
        yield session


def qualified(text):
    """Puts the operators of an SVEX in the package SV."""
    return re.sub(r"\(([^\s()]+)", lambda m: f"(sv::{m[1]}" if m[1] in OPERATORS else m[0], text)


def assert_simplifies(session, before, after, options=""):
    with session.undoing():
        result = session.require(f"(rpb::def-simplified-svex *s* '{qualified(before)} {options})")
        assert session.evaluate("*s*") == session.evaluate(f"'{qualified(after)}")
        assert formula_of(session, "*s*-correct")
    return words(result)


def assert_same_values(session, quoted_environments):
    """Compares the lists *small* and *big* with SV's own evaluator."""
    session.require(
        """(defun evaluate-under-each (svexes envs)
             (declare (xargs :mode :program))
             (and envs
                  (cons (let ((env (car envs)))
                          (with-fast-alist env (sv::svexlist-eval svexes env)))
                        (evaluate-under-each svexes (cdr envs)))))"""
    )
    small, big = (
        session.evaluate(f"(evaluate-under-each {name} {quoted_environments})")
        for name in ("*small*", "*big*")
    )
    assert small == big
    assert session.evaluate("(<= (rpb::count-calls *small*) (rpb::count-calls *big*))")


def test_the_generator_knows_every_operator(svex):
    table = svex.evaluate("(loop$ for e in sv::*svex-op-table* collect (symbol-name (car e)))")
    assert sorted(table) == sorted(name.upper() for name in OPERATORS)


def test_every_operator_converts_both_ways(svex):
    calls = [
        f"(sv::{operator} {' '.join('abcd'[: len(operands)])})"
        for operator, operands in OPERATORS.items()
        if operator != "id"
    ]
    result = svex.require(
        f"(defconst *big* '({' '.join(calls)})) (rpb::def-simplified-svexlist *small* *big*)"
    )
    assert svex.evaluate("(equal *small* *big*)")
    assert "Keeping the input" not in words(result)


@pytest.mark.parametrize("seed", range(8))
def test_random_expressions_keep_their_values_with_x_and_z(svex, seed):
    svex.require(f"(defconst *big* {operator_graph(seed, 250)})")
    result = svex.require("(rpb::def-simplified-svexlist *small* *big*)")
    assert "Keeping the input" not in words(result)
    assert_same_values(svex, environments(seed, 20))


@pytest.mark.parametrize("seed", range(8, 11))
def test_random_expressions_keep_their_values_on_integers(svex, seed):
    svex.require(f"(defconst *big* {operator_graph(seed, 250)})")
    result = svex.require("(rpb::def-simplified-svexlist *small* *big* :integers t)")
    assert "Keeping the input" not in words(result)
    assert_same_values(svex, environments(seed, 20, two_valued=True))


@pytest.mark.parametrize("seed", range(3))
def test_a_quarter_of_the_calls_go(svex, seed):
    svex.require(f"(defconst *big* (list {selection_graph(seed, 500)}))")
    result = svex.require("(rpb::def-simplified-svexlist *small* *big*)")
    before, after = (svex.evaluate(f"(rpb::count-calls {name})") for name in ("*big*", "*small*"))
    assert after <= 0.75 * before
    assert f"{before} distinct calls before, {after} after" in words(result)
    assert_same_values(svex, environments(seed, 10))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a", "a"),
        ("(5 . 3)", "(5 . 3)"),
        ('(id (:var "w" . 1))', '(:var "w" . 1)'),
        ("(zerox 4 (zerox 8 a))", "(zerox 4 a)"),
        ("(partsel 9 3 (concat 8 a b))", "(partsel 1 3 b)"),
        ("(rsh 8 (concat 8 a b))", "b"),
        ("(concat 4 (partsel 2 4 a) (partsel 6 4 a))", "(partsel 2 8 a)"),
        ("(partsel 4 4 (partinst 4 4 a b))", "(zerox 4 b)"),
        ("(signx 8 (zerox 4 a))", "(zerox 4 a)"),
        ("(? (3 . 1) a b)", "a"),
        ("(? (1 . 0) a b)", "(? (1 . 0) a b)"),
        ("(+ 1 (zerox 4 255))", "16"),
        ("(zerox -1 a)", "(-1 . 0)"),
        # Z becomes X, so neither is plain A.
        ("(bitand a -1)", "(unfloat a)"),
        ("(bitnot (bitnot a))", "(unfloat a)"),
        ("(bitxor a a)", "(bitxor a a)"),
        ("(zerox 4 (bitxor (concat 8 a b) c))", "(zerox 4 (bitxor a c))"),
        ("(rsh 2 (concat 8 (rsh 1 a) b))", "(concat 6 (rsh 3 a) b)"),
        ("(res (concat 4 (0 . -1) b) (concat 4 a (0 . -1)))", "(concat 4 a b)"),
        ("(rsh 4 (bitxor (concat 4 5 b) (id c)))", "(rsh 4 (bitxor (concat 4 5 b) c))"),
        # SV would stop in the debugger on these constants.
        ("(lsh 100000000000 1)", "(concat 100000000000 0 1)"),
        ("(pow 3 100000000000)", "(pow 3 100000000000)"),
    ],
)
def test_results(svex, before, after):
    assert_simplifies(svex, before, after)


def test_the_theorem_is_as_documented(svex):
    svex.require("(defconst *big* '(sv::id a)) (rpb::def-simplified-svex *small* *big*)")
    assert formula_of(svex, "*small*-correct") == svex.evaluate(
        "'(equal (sv::svex-eval 'a env) (sv::svex-eval '(sv::id a) env))"
    )
    svex.require("(rpb::def-simplified-svex *small* *big*)")


@pytest.mark.parametrize(
    "claim",
    [
        "(equal (sv::svex-eval '(sv::bitand a -1) env) (sv::svex-eval 'a env))",
        "(equal (sv::svex-eval '(sv::bitxor a a) env) 0)",
        "(equal (sv::svex-eval '(sv::? c a a) env) (sv::svex-eval 'a env))",
        "(equal (sv::svex-eval '(sv::rsh 7 (sv::concat 8 a b)) env) (sv::svex-eval 'b env))",
        "(equal (logand x y) (sv::4vec-bitand x y))",
    ],
)
def test_false_neighbours_fail(svex, claim):
    assert leaves_unproved(svex, claim)


def test_bridge_from_integer_operations(svex):
    svex.require(
        """(rpb::rp-thm (implies (and (integerp x) (integerp y))
             (equal (loghead 4 (logtail 8 (logapp 8 x (logxor (lognot x) (logior x y)))))
                    (sv::4vec-zero-ext
                     4 (sv::4vec-bitxor (sv::4vec-bitnot x) (sv::4vec-bitor x y))))))"""
    )


def test_known_facts_become_hypotheses(svex):
    twice = "(bitxor (zerox 3 (+ a b)) (zerox 3 (+ a b)))"
    assert_simplifies(svex, twice, "0", ":integers (a b)")
    assert_simplifies(svex, twice, twice, ":integers (a)")
    byte = "(unsigned-byte-p 8 (sv::svex-env-lookup 'a env))"
    assert_simplifies(svex, "(zerox 8 (bitand a -1))", "a", f":hyps ({byte})")
    assert_simplifies(svex, "(zerox 7 a)", "(zerox 7 a)", f":hyps ({byte})")
    assert_simplifies(svex, "(? c a b)", "a", ":hyps ((equal (sv::svex-env-lookup 'c env) 1))")
    svex.require("(rpb::def-simplified-svex *s* '(sv::bitxor a a) :integers t)")
    assert formula_of(svex, "*s*-correct") == svex.evaluate(
        """'(implies (integerp (sv::svex-env-lookup 'a env))
                     (equal (sv::svex-eval '0 env) (sv::svex-eval '(sv::bitxor a a) env)))"""
    )


@pytest.mark.parametrize("options", ["", ":integers t", ":hyps ((equal (len env) 2))"])
@pytest.mark.parametrize(
    ("kind", "value"), [("svex", "{}"), ("svexlist", "({} a)"), ("svex-alist", "((p . {}))")]
)
def test_the_theorem_takes_no_second_rewriting(svex, kind, value, options):
    svex.require(
        """(defun noisy (x) (prog2$ (cw "Looked at ~x0.~%" (car x)) nil))
           (rpb::def-rp-rule watch
             (implies (syntaxp (noisy x))
                      (equal (sv::4vec-times x y) (car (list (sv::4vec-times x y)))))
             :rule-classes nil)"""
    )
    graph = value.format("(* (sv::bitxor a a) b)")
    output = svex.require(f"(rpb::def-simplified-{kind} *s* '{graph} {options})").output
    plain = svex.require(f"(rpb::simplify-{kind} '{graph} {options})").output
    assert output.count("Looked at") == plain.count("Looked at") > 0


def test_lists_and_alists_keep_their_sharing(svex):
    svex.require(
        qualified(
            """(defconst *shared* '(bitand (? 1 a b) c))
               (defconst *big* `((p . (bitnot ,*shared*)) ("q" . (uor ,*shared*)) (p . 1)))
               (rpb::def-simplified-svex-alist *small* *big*)
               (rpb::def-simplified-svex-alist *none* nil)"""
        )
    )
    assert svex.evaluate("(strip-cars *small*)") == svex.evaluate("(strip-cars *big*)")
    assert svex.evaluate("(rpb::count-calls (strip-cdrs *small*))") == 3
    assert svex.evaluate("(rpb::simplify-svex-alist *big*)") == svex.evaluate("*small*")
    assert svex.evaluate("(rpb::simplify-svexlist '((sv::id a) 3))") == svex.evaluate("'(a 3)")
    assert svex.evaluate("(rpb::simplify-svex '(sv::u- 3))") == -3


def test_choosing_rules(svex):
    nested = "(rsh 1 (rsh 2 (? 0 a b)))"
    assert_simplifies(svex, nested, "(rsh 1 (rsh 2 b))", ":disable-rules (rpb::rsh-of-rsh)")
    assert_simplifies(svex, nested, "(rsh 3 (? 0 a b))", ":runes (rpb::rsh-of-rsh)")
    svex.require("(rpb::disable-all-rules)")
    assert_simplifies(svex, nested, nested)
    assert_simplifies(svex, nested, "(rsh 3 (? 0 a b))", ":enable-rules (rpb::rsh-of-rsh)")


def test_a_rule_that_leaves_the_operators_is_set_aside(svex):
    svex.require(
        """(defund oddness (x) (sv::4vec-parity x))
           (rpb::def-rp-rule to-oddness (equal (sv::4vec-parity x) (oddness x))
             :hints (("Goal" :in-theory '(oddness))))"""
    )
    output = assert_simplifies(svex, "(uxor (? 1 a b))", "(uxor a)")
    assert "stands for ODDNESS" in output and "without TO-ODDNESS" in output


def test_a_rule_that_adds_calls_is_set_aside(svex):
    svex.require(
        """(rpb::def-rp-rule split-minus
             (equal (sv::4vec-minus x y) (sv::4vec-plus x (sv::4vec-uminus y)))
             :hints (("Goal" :in-theory (enable sv::4vec-minus sv::4vec-plus sv::4vec-uminus))))"""
    )
    output = assert_simplifies(svex, "(b- (b- a b) (id c))", "(b- (b- a b) c)")
    assert "without SPLIT-MINUS" in output


def test_a_fact_that_leaves_the_operators_keeps_the_input(svex):
    fact = "(equal (sv::svex-env-lookup 'a env) (len env))"
    result = svex.require(f"(rpb::def-simplified-svex *s* '(sv::bitnot a) :hyps ({fact}))")
    assert "1 after" in words(result)
    assert svex.evaluate("(equal *s* '(sv::bitnot a))")


LADDER = """
(defun ladder (n x)
  (if (zp n) x (ladder (- n 1) (list 'sv::res (list 'sv::id x) (list 'sv::uor x)))))
"""


def test_graphs_of_plain_conses_are_never_unfolded(svex):
    # The two ladders are equal, but share no cons.
    svex.require(LADDER + "(defconst *big* (list (ladder 2000 'a) (ladder 2000 'a)))")
    result = svex.require("(rpb::def-simplified-svexlist *small* *big*)")
    assert "6000 distinct calls before, 4000 after" in words(result)
    result = svex.require("(rpb::print-svex (car *small*)) (pe '*small*)")
    assert "3999: (SV::RES (:CALL 3997) (:CALL 3998))" in result.output
    result = svex.submit("(rpb::def-simplified-svexlist *other* *big* :step-limit 10)")
    assert result.outcome is Outcome.SOFT_ERROR and len(result.output) < 20_000
    assert "step limit of 10" in words(result)
    result = svex.submit("(rpb::def-simplified-svex *other* (ladder 2000 1/2))")
    assert "1/2 is neither" in words(result) and "levels down" in words(result)


@pytest.mark.parametrize(
    ("before", "after", "warning"),
    [
        ("(bitor a)", "(bitor (-1 . 0) a)", "takes 2 operands, not 1"),
        ("(bitnot a b c d e)", "(bitnot a)", "takes 1 operand, not 5"),
        ("(res a (nonsense b))", "(res (-1 . 0) a)", "is not an operator of SV"),
    ],
)
def test_odd_calls_have_their_logical_meaning_and_a_warning(svex, before, after, warning):
    assert warning in assert_simplifies(svex, before, after)


@pytest.mark.parametrize(
    ("kind", "arguments", "fragments"),
    [
        ("svex", "'(bitnot (concat 1 a 1/2))", ["1/2", "1 of SV::BITNOT, operand 3 of SV::CONCAT"]),
        ("svex", "'(bitnot (3 . 3))", ["two different integers", "operand 1 of SV::BITNOT"]),
        ("svex", "'(bitand a . b)", ["not a true list", "the top"]),
        ("svex", "'(bitnot 'a)", ["QUOTE, which cannot be an operator"]),
        ("svex", "'(:var a)", ["is not a variable"]),
        ("svex", "nil", ["NIL is not allowed"]),
        ("svexlist", "'(a (bitnot t))", ["member 1", "operand 1 of SV::BITNOT"]),
        ("svexlist", "'a", ["not a true list"]),
        ("svex-alist", "'((k . a) (m . #\\x))", ["the value of M"]),
        ("svex-alist", "'((k . a) (7 . b))", ["the key 7 of entry 1"]),
        ("svex", "'a :integers (1)", [":INTEGERS takes"]),
        ("svex", "'a :hyps ((integerp a))", ["called ENV"]),
        ("svex", "'a :integer t", [":INTEGER is not one of its keywords"]),
    ],
)
def test_refusals_name_the_place(svex, kind, arguments, fragments):
    result = svex.submit(f"(rpb::def-simplified-{kind} *s* {qualified(arguments)})")
    assert result.outcome is Outcome.SOFT_ERROR
    for fragment in fragments:
        assert fragment in words(result)
    assert not svex.evaluate("(getpropc '*s* 'const)")


def test_a_book_replays_without_the_engine(rp_bridge, tmp_path):
    books = certified_books("svex")
    for suffix in (".lisp", ".acl2"):
        shutil.copy(ROOT / f"acl2_books/examples/svex-example{suffix}", tmp_path / f"b{suffix}")
    book = tmp_path / "b.lisp"
    book.write_text(
        re.sub(r"\(must-fail .*", "", book.read_text())
        + LADDER
        + "(defconst *ladder* (ladder 200 'a)) (rpb::def-simplified-svex *rungs* *ladder*)"
        + "(rpb::def-simplified-svex *unnamed* (ladder 100 'b))"
    )
    proved = rp_bridge("prove", book)
    assert proved.returncode == 0, proved.stdout + proved.stderr
    (tmp_path / "b.cert").unlink()
    with Session(tmp_path, timeout=300) as session:
        session.require(
            f"""(add-include-book-dir! :rp-bridge {lisp.string(f"{books}/")})
                (include-book "portcullis" :dir :rp-bridge) (ld "b.acl2")"""
        )
        session.require('(certify-book "b" ? t :ttags nil)')
    assert (tmp_path / "b.cert").exists()
