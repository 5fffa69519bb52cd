cimport cython

cdef int TICK_MASK, TRIES_PER_STEP

@cython.final
cdef class Budget:
    cdef readonly long step_limit, applications
    cdef long steps_allowed
    cdef readonly object oracle
    cdef double effort
    cdef public str stopped
    cdef readonly dict exhausted
    cpdef long size(self, allowance) except -1
    cpdef bint allows(self, long used, allowance) except -1
    cpdef void tick(self)
    cdef int check_tries(self, long tries) except -1
    cpdef int count_application(self) except -1
