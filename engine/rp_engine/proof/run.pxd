cimport cython

@cython.final
cdef class Run:
    cdef int number, base
    cdef list alists
    cdef dict positions
