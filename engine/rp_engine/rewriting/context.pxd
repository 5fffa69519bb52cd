cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector

cdef int FACTS, KNOWN, LEFT, MEMO_EQUAL, MEMO_IFF, NIL, NOT_MEMOIZED, NO_STEP, RIGHT
cdef int STEP_MASK, SUBJECT_DEPTH

@cython.final
cdef class Context:
    cdef readonly Terms terms
    cdef readonly Steps steps
    cdef Vector memo, trail, links, assumed, saved
    cdef int memo_start, heritage
    cdef long forgotten
    cdef public bint learned_late
    cpdef int enter(self, int test, bint truth) except -1
    cpdef void leave(self)
    cdef int overwrite(self, int cell, int content) except -1
    cdef int normal_form(self, int node, bint iff, bint inherit) noexcept
    cpdef int memoize(self, int node, bint iff, int step) except -1
    cdef void forget(self, int entry) noexcept
    cpdef void forget_all(self) noexcept
    cpdef void start_afresh(self) noexcept
    cpdef int known(self, int node) noexcept
    cpdef int assumption_count(self) noexcept
    cpdef int assumption(self, int position) noexcept
    cpdef list side_conditions(self, int subject)
    cpdef bint has_facts(self, int node) noexcept
    cpdef list assumed_terms(self, bint truth)
    cpdef void learn(self, int fact)
    cdef void reconsider(self, int entry, int node) noexcept
    cpdef void attach(self, int subject, int question)
    cpdef int carry(self, int change) except -1
    cdef int replace(self, int node, int change, int depth) except -1
