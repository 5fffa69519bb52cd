cimport cython
from rp_engine.proof.run cimport Run

cdef int NO_NODE

cdef class Runs:
    cdef readonly list runs
    cdef dict run_of
    cdef readonly dict position_of
    cpdef int key(self, int version) except -1
    cpdef int rest(self, int version) except -1
    cpdef Run run_with(self, int version)
    @cython.locals(positions=list)
    cpdef int newest(self, Run run, int position, int key) except -1
    @cython.locals(run=Run, newest_first=list)
    cdef void index(self, int version)
