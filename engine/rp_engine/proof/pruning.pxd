cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rules.rule cimport Theorem
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector

cdef int ABSORBED, CHAIN, CONGRUENCE, CONTEXT, CONTEXT_TAG, IFF, LABEL, NEEDED, NO_STEP, OPERANDS
cdef int AS_IT_IS, REWRITE, STEP_TAG, WITH_ARGUMENTS, WITH_REST

@cython.final
cdef class Pruning:
    cdef Terms terms
    cdef Steps steps
    cdef Vector cells, contexts
    cdef list cited
    @cython.locals(step=long, count=long, found=Vector)
    cdef Vector needed_steps(self, int root)
    cdef inline void need_premises(self, int step) noexcept
    @cython.locals(arguments=int, inner=int, first=int, then=int)
    cdef bint absorb(self, int chain) except -1
    @cython.locals(first=int, then=int)
    cdef inline bint runs_forward(self, int chain) noexcept
    cdef inline bint can_absorb(self, int chain, int step, int kind) noexcept
    @cython.locals(theorem=Theorem)
    cdef bint has_call(self, int rewrite) except -1
    cdef int rewrite_in(self, int step) noexcept
    cdef int arguments_in(self, int step) noexcept
    cdef int rest_in(self, int step) noexcept
