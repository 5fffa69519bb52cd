cimport cython

cdef int TICK_MASK, TRIES_PER_STEP

@cython.final
cdef class Budget:
    cdef long step_limit, applications
    cdef object oracle
    cdef str stopped
    cpdef void tick(self)
    cdef int check_tries(self, long tries) except -1
    cdef int count_application(self) except -1
