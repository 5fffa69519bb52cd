"""Machines whose jumps return whole states, and circuits with one hypothesis for each wire."""

import random

import pytest

from tests.support.forms import leaves_unproved, proves

# As in x86isa, a write fixes its value by its field, and a move needs an invariant.
MACHINE = """
(defstub test (x) t)
(defstub left (x) t)
(defstub right (x) t)
(defund field-fix (field value) (if (equal field :pc) (ifix value) value))
(defund peek (field s) (field-fix field (cdr (assoc-equal field s))))
(defund poke (field value s) (acons field value s))
(defund sound (s) (alistp s))
(defthm state-rules
  (and (equal (peek a (poke a v s)) (field-fix a v))
       (implies (not (equal a b)) (equal (peek a (poke b v s)) (peek a s)))
       (equal (sound (poke a v s)) (sound s)))
  :hints (("Goal" :in-theory (enable peek poke sound))))
(in-theory (enable field-fix))
(defun execute (pc s)
  (case pc
    (0 (if (test (peek :x s)) {taken} (poke :pc 2 s)))
    (1 (poke :pc {after-left} (poke :x (left (peek :x s)) s)))
    (2 (poke :pc 4 (poke :x (right (peek :x s)) s)))
    (3 (poke :pc 4 s))
    (otherwise (poke :pc 0 (poke :n (- (peek :n s) 1) s)))))
(defun wanted (n x) (if (zp n) x (wanted (- n 1) (if (test x) (left x) (right x)))))
"""
CLOCKED = """
(defund tick (s) (execute (peek :pc s) s))
(defthm tick-opener
  (implies (and (sound s) (equal pc (peek :pc s)) (syntaxp (quotep pc)))
           (equal (tick s) (execute pc s)))
  :hints (("Goal" :in-theory '(tick))))
(defund run (n s) (if (or (zp n) (peek :halted s)) s (run (- n 1) (tick s))))
(defthm run-opens
  (and (equal (run 0 s) s)
       (implies (and (not (peek :halted s)) (syntaxp (quotep n)) (not (zp n)))
                (equal (run n s) (run (- n 1) (tick s)))))
  :hints (("Goal" :expand ((run n s) (run 0 s)) :in-theory '((:e zp)))))
"""
HALTING = """
(include-book "misc/defpun" :dir :system)
(defpun run (s) (if (zp (peek :n s)) s (run (execute (peek :pc s) s))))
(in-theory (disable run-def))
(defthm run-opens
  (implies (and (sound s) (equal pc (peek :pc s)) (syntaxp (quotep pc)))
           (equal (run s) (if (zp (peek :n s)) s (run (execute pc s)))))
  :hints (("Goal" :use run-def :in-theory nil)))
"""
CLAIM = """(implies (and (sound s) (not (peek :halted s)) (equal (peek :pc s) 0))
                    (equal (peek :x {}) (wanted {} (peek :x s))))"""
# Far less than 2^30 paths would need.
OPTIONS = ":in-theory (enable) :step-limit 100000"
# The two states have the same writes, or one has more, and those before or after the counter's.
JUMPS = ["(poke :pc 1 s)", "(poke :pc 1 (poke :flag t s))", "(poke :flag t (poke :pc 1 s))"]


@pytest.mark.parametrize("taken", JUMPS)
def test_a_jump_that_returns_one_of_two_states(acl2, taken):
    acl2.require(MACHINE.format_map({"taken": taken, "after-left": 4}) + CLOCKED)
    assert proves(acl2, CLAIM.format("(run 90 s)", 30), OPTIONS)
    assert leaves_unproved(acl2, CLAIM.format("(run 9 s)", 2), OPTIONS)


@pytest.mark.parametrize("taken", JUMPS)
def test_the_same_with_arms_that_differ_in_length(acl2, taken):
    acl2.require(MACHINE.format_map({"taken": taken, "after-left": 3}) + HALTING)
    assert proves(acl2, CLAIM.format("(run (poke :n 30 s))", 30), OPTIONS)
    assert leaves_unproved(acl2, CLAIM.format("(run (poke :n 3 s))", 2), OPTIONS)


FIELD = """
(encapsulate (((mul * *) => *) ((mask *) => *))
  (local (defun mul (x y) (declare (ignore x y)) 0))
  (local (defun mask (x) x))
  (defthm mul-laws (and (equal (mul (mul x y) z) (mul x (mul y z)))
                        (equal (mul y x) (mul x y))
                        (equal (mul y (mul x z)) (mul x (mul y z))))))
(defund in-range (x) (natp x))
(defthm in-range-forward (implies (in-range x) (natp x))
  :rule-classes :forward-chaining :hints (("Goal" :in-theory (enable in-range))))
(defun cubes (n x) (if (zp n) x (cubes (- n 1) (mask (mul x (mul x x))))))
"""


def circuit(rounds, claimed, order):
    wires = []
    for n in range(rounds):
        wires += [f"(equal (mul x{n} x{n}) s{n})", f"(in-range s{n})"]
        wires += [f"(equal x{n + 1} (mask (mul s{n} x{n})))"]
    order(wires)
    return f"(implies (and {' '.join(wires)}) (equal x{rounds} (cubes {claimed} x0)))"


@pytest.mark.parametrize(
    "order", [len, list.reverse, random.Random(0).shuffle], ids=["forward", "backward", "shuffled"]
)
def test_each_wire_is_substituted_once(acl2, order):
    acl2.require(FIELD)
    options = ":in-theory (enable) :step-limit 8000"
    assert proves(acl2, circuit(300, 300, order), options)
    assert leaves_unproved(acl2, circuit(30, 29, order), ":in-theory (enable)")
