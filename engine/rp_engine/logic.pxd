cimport cython
from rp_engine.context cimport Context
from rp_engine.match cimport Matcher
from rp_engine.rule cimport Theorem
from rp_engine.steps cimport Steps
from rp_engine.terms cimport Terms

cdef int ASSUMPTION, BOOLEANP, EQUAL, IF_, NIL, NOT, NUMBER_TAG, PARENT, SUBGOAL, T, TEST, TRUTH

@cython.final
cdef class Logic:
    cdef Terms terms
    cdef Steps steps
    cdef Context context
    cdef Matcher matcher
    cdef dict lemmas, by_name
    cdef list replaced
    cdef public int absurdity
    cpdef int cite(self, str name, int x, int y, int first, int second) except -1
    cdef void assume(self, int fact, bint substitute)
    cdef void record(self, int fact)
    cdef void assume_if(self, int node, bint truth, int fact, bint substitute)
    cdef void assume_equal(self, int node, bint truth, int fact, bint substitute)
    cdef bint is_replaced(self, int node) noexcept
    cdef int commute(self, int equality) except -1
    cdef int equality(self, int equation) except -1
    cdef int exactly_true(self, int fact, Theorem boolean) except -1
    cpdef int split(self, int node, int test) except -1
    cpdef int from_absurdity(self, int node, int absurdity) except -1
    cpdef int defer(self, int node, int origin) except -1
    cpdef int defer_equation(self, int old, int new, int origin) except -1
