cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rules.rule cimport Theorem
from rp_engine.term.table cimport Terms

cdef int ATOM, CAR, CONS, EQUAL, IF_, NIL, NOT, NO_NODE, NO_STEP, PAIR, PLUS, SLOT, SMALL, T

@cython.final
cdef class Evaluator:
    cdef Terms terms
    cdef Steps steps
    cdef Matcher matcher
    cdef object oracle
    cdef dict quotations, values, test_values
    cdef int less, floor, cdr, consp, integerp, natp, quotep, mfc, state
    cpdef bint is_ground(self, int node) noexcept
    cpdef int value(self, int node, bint in_test) except -1
    @cython.locals(x=long, y=long)
    cdef int quick_value(self, int head, int first, int last) except -1
    cdef int slow_value(self, int node, bint in_test) except -1
    cpdef int quoted(self, int node) except -1
    cdef int fold(self, int node) except -1
    cpdef int align(self, int node, int instance) except -1
    cdef int run_test(self, Theorem theorem, int test, int bindings) except -1
    cdef int test(self, int pattern, int bindings) except -1
    cdef int peek(self, int function, int node) except -1
