cimport cython
from rp_engine.terms cimport Terms
from rp_engine.vector cimport Vector

cdef int BRANCHES, CHAIN, CHOOSE, CONGRUENCE, CONTEXT, CONTEXT_TAG, EVALUATE, IF_, LEFT, NIL
cdef int NODE_TAG, NUMBER_TAG, OPERANDS, RIGHT, SHAPE, STEP_TAG, T

@cython.final
cdef class Steps:
    cdef Terms terms
    cdef Vector cells, stack
    cdef int context, newest
    cpdef int left(self, int step) noexcept
    cpdef int right(self, int step) noexcept
    cpdef bint is_iff(self, int step) noexcept
    cpdef int result(self, int node, int step) noexcept
    cpdef int begin(self, int kind, bint iff, int left, int right) except -1
    cdef inline int add(self, int tag, int operand) except -1
    cpdef int through(self, bint iff, int left, int first, int middle, int then, int right) except -1
    cpdef int chain(self, int first, int then, bint iff) except -1
    cpdef int reverse(self, int step) except -1
    cpdef int transfer(self, int fact, int change) except -1
    cpdef int settle(self, int step) except -1
    cdef int congruence(self, int node) except -1
    cpdef int congruence_of(self, int node, list changes) except -1
    cpdef int choose(self, int node, bint truth, int test) except -1
    cpdef int branches(self, int node, bint iff, int test, int yes_in, int yes, int no_in, int no) except -1
    cpdef int evaluation(self, int node, int value) except -1
