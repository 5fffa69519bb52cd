cimport cython
from rp_engine.match cimport Matcher
from rp_engine.steps cimport Steps
from rp_engine.terms cimport Terms

cdef int ATOM, CAR, CONS, EQUAL, IF_, NIL, NOT, PAIR, PLUS, SLOT, SMALL, T

@cython.final
cdef class Evaluator:
    cdef Terms terms
    cdef Steps steps
    cdef Matcher matcher
    cdef object oracle
    cdef dict quotations, values, test_values
    cdef int less, floor, cdr, consp, integerp, natp, quotep
    cpdef bint is_ground(self, int node) noexcept
    cpdef int value(self, int node, bint in_test) except -1
    @cython.locals(x=long, y=long)
    cdef int quick_value(self, int head, int first, int last) except -1
    cdef int slow_value(self, int node, bint in_test) except -1
    cpdef int quoted(self, int node) except -1
    cdef int fold(self, int node) except -1
    cpdef int align(self, int node, int instance) except -1
    cdef int test(self, int pattern, int frame) except -1
    cdef int peek(self, int function, int node) except -1
