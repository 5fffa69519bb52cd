cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rules.rule cimport Hypothesis, Program, Theorem
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector
from rp_engine.term.walk cimport substitute

cdef int ATOM, CONS, EXACT, FROM_BINDINGS, FROM_TABLE, MINUS, NIL, NODE_TAG, NO_FIT, NO_NODE, NUMBER_TAG
cdef int BY_ARGUMENTS, RIGHT_SIDE
cdef int AS_IT_IS, BY_VALUE, COMPUTED, OPENED, PAIR, PLUS, REWRITE, SLOT, SMALL, STEP_TAG, T

@cython.final
cdef class Matcher:
    cdef readonly Terms terms
    cdef readonly Steps steps
    cdef dict values
    cdef public int reciprocal
    cdef Vector slots, built
    cdef readonly list theorems
    cpdef int open_bindings(self, int size) except -1
    cpdef void close_bindings(self, int bindings) noexcept
    cpdef int get(self, int bindings, int slot) noexcept
    cpdef void put(self, int bindings, int slot, int value) noexcept
    cdef list snapshot(self, int bindings)
    cdef void restore(self, int bindings, list snapshot)
    cdef bint all_bound(self, Vector slots, int bindings) noexcept
    cpdef int match(self, int pattern, int node, int bindings) except -1
    cdef int match_arguments(self, int pattern, int node, int bindings) except -1
    cdef int match_constant(self, int pattern, int node, int bindings) except -1
    cdef int instantiate(self, int pattern, int bindings) except -1
    cdef int fetch(self, int reference, int bindings) noexcept
    cdef int run(self, Program program, int bindings) except -1
    cpdef int build(self, Program program, int bindings) except -1
    cpdef int enrol(self, Theorem theorem) except -1
    cdef int conclude(self, Theorem theorem, int bindings, int left, int right,
                      bint opened) except -1
    @cython.locals(hypothesis=Hypothesis)
    cdef int begin_step(self, Theorem theorem, int bindings, int left, int right,
                        bint opened) except -1
    cdef int add_ways(self, int pattern, int node) except -1
    @cython.locals(hypothesis=Hypothesis, done=int)
    cdef int end_step(self, Theorem theorem, int bindings) except -1
    cdef int add_lets(self, Theorem theorem, int bindings, int first, int count) except -1
    cpdef int instance(self, Theorem theorem, int bindings) except -1
    @cython.locals(hypothesis=Hypothesis)
    cpdef int cite(self, Theorem theorem, int x, int y, int first, int second) except -1
