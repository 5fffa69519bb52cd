cimport cython
from rp_engine.rule cimport Hypothesis, Program, Theorem
from rp_engine.steps cimport Steps
from rp_engine.terms cimport Terms
from rp_engine.vector cimport Vector

cdef int CONS, FROM_FRAME, FROM_TABLE, MINUS, NIL, NODE_TAG, NUMBER_TAG, PAIR, PLUS, RULE, SLOT
cdef int SMALL, STEP_TAG

@cython.final
cdef class Matcher:
    cdef Terms terms
    cdef Steps steps
    cdef Vector slots, built
    cdef readonly list theorems
    cdef bint opened_constant
    cpdef int open_frame(self, int size) except -1
    cpdef void close_frame(self, int frame) noexcept
    cpdef int get(self, int frame, int slot) noexcept
    cpdef void put(self, int frame, int slot, int value) noexcept
    cdef list snapshot(self, int frame)
    cdef void restore(self, int frame, list snapshot)
    cdef bint all_bound(self, Vector slots, int frame) noexcept
    cpdef bint match(self, int pattern, int node, int frame) except -1
    cdef bint match_arguments(self, int pattern, int node, int frame) except -1
    cdef bint match_constant(self, int pattern, int node, int frame) except -1
    cdef int fetch(self, int reference, int frame) noexcept
    cdef int run(self, Program program, int frame) except -1
    cpdef int build(self, Program program, int frame) except -1
    @cython.locals(hypothesis=Hypothesis)
    cdef int conclude(self, Theorem theorem, int frame, int left, int right) except -1
    cdef int add_lets(self, Theorem theorem, int frame, int first, int count) except -1
    cpdef int instance(self, Theorem theorem, int frame) except -1
    @cython.locals(hypothesis=Hypothesis)
    cpdef int cite(self, Theorem theorem, int x, int y, int first, int second) except -1
