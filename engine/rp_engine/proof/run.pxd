cimport cython

@cython.final
cdef class Run:
    cdef public int number, base, read, origin
    cdef public list versions
    cdef public dict positions, writes
