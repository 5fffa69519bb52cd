cimport cython

cdef int TICK_MASK, TRIES_PER_STEP

@cython.final
cdef class Budget:
    cdef long step_limit, applications
    cdef readonly object oracle
    cdef readonly long effort
    cdef public str stopped
    cdef readonly dict exhausted
    cpdef bint allows(self, long used, long budget, str search, str unit) except -1
    cpdef void tick(self)
    cdef int check_tries(self, long tries) except -1
    cpdef int count_application(self) except -1
