cimport cython
from rp_engine.proof.run cimport Run
from rp_engine.proof.steps cimport Steps
from rp_engine.term.table cimport Terms

cdef int ASSOC, CONS, LOOK_UP, NO_STEP, NUMBER_TAG, PAIR

@cython.final
cdef class Alists:
    cdef Terms terms
    cdef Steps steps
    cdef readonly list runs
    cdef dict run_of, position_of
    cdef bint is_cons(self, int node) noexcept
    cdef bint has_constant_key(self, int alist) noexcept
    @cython.locals(run=Run, positions=list)
    cdef int look_up(self, int node) except -1
    @cython.locals(run=Run, newest_first=list)
    cdef void index(self, int alist)
