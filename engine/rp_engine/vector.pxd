cimport cython

@cython.final
cdef class Vector:
    cdef object buffer
    cdef int* data
    cdef long capacity
    cdef public long size
    cpdef void use(self, object buffer)
    cpdef void push(self, int value)
    cpdef int pop(self) noexcept
    cpdef void reserve(self, long extra)
    cpdef void extend(self, Vector other)
