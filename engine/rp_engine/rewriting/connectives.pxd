cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.context cimport Context
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rules.rule cimport Theorem
from rp_engine.term.table cimport Terms
from rp_engine.term.walk cimport occurs

cdef int ASSUMPTION, BOOLEANP, EQUAL, IF_, NIL, NOT, NO_NODE, NO_STEP, NUMBER_TAG, PARENT, SUBGOAL
cdef int T, TEST, TOP_CONTEXT, TRUTH

@cython.final
cdef class Connectives:
    cdef readonly Terms terms
    cdef readonly Steps steps
    cdef readonly Context context
    cdef readonly Matcher matcher
    cdef dict lemmas, by_name
    cdef public object replaces_right
    cpdef int cite(self, str name, int x, int y, int first, int second) except -1
    cpdef int assume(self, int fact, list replaced) except -1
    cdef void record(self, int fact)
    cdef int assume_if(self, int node, bint truth, int fact, list replaced) except -1
    cdef int assume_equal(self, int node, bint truth, int fact, list replaced) except -1
    cdef bint turns_round(self, int left, int right) except -1
    cpdef bint is_replaced(self, int node) noexcept
    cdef int commute(self, int equality) except -1
    cpdef int equality(self, int equation) except -1
    cdef int exactly_true(self, int fact, Theorem boolean) except -1
    cpdef int split(self, int node, int test) except -1
    cpdef int from_absurdity(self, int node, int absurdity) except -1
    cpdef int by_cases(self, int choice, int yes_in, int yes, int no_in, int no) except -1
    cpdef int refuted(self, int node, bint truth, int context, int absurdity) except -1
    cpdef int defer(self, int node, int origin) except -1
    cpdef int defer_equation(self, int old, int new, int origin) except -1
