cimport cython
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector

cdef int ASSUME, BRANCHES, CHAIN, CHOOSE, CONGRUENCE, CONTEXT, CONTEXT_TAG, EVALUATE, IF_, LEFT
cdef int NIL, NODE_TAG, NO_STEP, NUMBER_TAG, OPERANDS, PARENT, RECORD, RIGHT, SHAPE, STEP_TAG, T
cdef int CLOSED, LABEL, PASS_WRITES, TOP_CONTEXT

@cython.final
cdef class Steps:
    cdef readonly Terms terms
    cdef readonly Vector cells
    cdef Vector stack, contexts
    cdef readonly int context
    cdef int newest
    cdef int context_count(self) noexcept
    cdef int context_field(self, int context, int cell) noexcept
    cpdef int open_context(self, int test, bint truth) except -1
    cpdef void close_context(self) noexcept
    cpdef int context_of(self, int step) noexcept
    cpdef bint is_open(self, int context) noexcept
    @cython.locals(step=int, index=int)
    cpdef bint assumes_outside(self, int root, int context) except -1
    cdef int kind(self, int step) noexcept
    cdef int operand_count(self, int step) noexcept
    cdef int operand(self, int step, int index) noexcept
    @cython.locals(step=int)
    cpdef void forget_labels(self)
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
    cdef int truth_of(self, int constant) except -1
    cdef int congruence(self, int node) except -1
    cpdef int congruence_of(self, int node, list changes) except -1
    cpdef int choose(self, int node, bint truth, int test) except -1
    cpdef int branches(self, int node, bint iff, int test, int yes_in, int yes, int no_in, int no) except -1
    cpdef int evaluation(self, int node, int value) except -1
    cpdef int pass_writes(self, int left, int right, int run, int position, int key,
                          int memory) except -1
