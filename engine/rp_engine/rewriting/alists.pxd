cimport cython
from rp_engine.proof.run cimport Run
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.runs cimport Runs
from rp_engine.term.table cimport Terms

cdef int ASSOC, CONS, LOOK_UP, NO_NODE, NO_STEP, NUMBER_TAG, PAIR

cdef class Alists(Runs):
    cdef Terms terms
    cdef Steps steps
    cdef bint is_cons(self, int node) noexcept
    @cython.locals(run=Run, position=int)
    cdef int look_up(self, int node) except -1
