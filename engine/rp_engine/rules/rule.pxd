cimport cython
from rp_engine.term.vector cimport Vector

@cython.final
cdef class Program:
    cdef readonly Vector code, outputs

@cython.final
cdef class Hypothesis:
    cdef public int pattern, place, let_count, treatment, test, limit
    cdef public bint truth, binds, has_lambda
    cdef public Program program
    cdef public Vector slots

@cython.final
cdef class Theorem:
    cdef public int name, position, left, right, left_lets, right_lets, slot_count, number, source
    cdef public bint iff, matches_once, wants_news, left_has_lambda, right_has_lambda
    cdef public Program left_program, right_program, lets
    cdef public list hypotheses, variables
    cdef public Vector slots
    cdef public dict slot_of

@cython.final
cdef class SideCondition:
    cdef readonly Theorem theorem
    cdef readonly Program subjects

@cython.final
cdef class Rule:
    cdef public int name, pattern, slot_count, key_position, key_head, number
    cdef public int growth, backchain_height, rune, dont_rw, shape, memory_position, memory_slot
    cdef public long tries, successes, new_terms
    cdef public double seconds
    cdef public Theorem theorem
    cdef public object action
    cdef public bint proves_equality, expands_left, follows_acl2, is_direct
    cdef public list swaps, side_conditions, invisible
    cdef public dict controllers
    cdef public set recursive_parts

@cython.final
cdef class FunctionRules:
    cdef public list rules, outer_rules, early, late
    cdef public bint has_iff_rules, executable, predicate
    cdef public int failed_calls
    cdef public Theorem boolean
