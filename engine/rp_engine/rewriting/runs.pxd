cimport cython
from rp_engine.proof.run cimport Run
from rp_engine.term.number_map cimport NumberMap
from rp_engine.term.vector cimport Vector

cdef int NO_NODE

cdef class Runs:
    cdef readonly list runs
    cdef NumberMap places, latest
    cdef Vector homes
    cpdef int key(self, int version) except -1
    cpdef int rest(self, int version) except -1
    cpdef Run run_with(self, int version)
    cpdef int position_of(self, int version) noexcept
    @cython.locals(positions=list, found=int)
    cpdef int newest(self, Run run, int position, int key) except -1
    @cython.locals(run=Run, newest_first=list, position=int)
    cdef void index(self, int version)
    cdef int extend(self, Run run, int version) except -1
