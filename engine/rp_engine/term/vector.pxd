cimport cython

@cython.final
cdef class Vector:
    cdef object buffer
    cdef int* data
    cdef long capacity
    cdef public long size
    cpdef void use(self, object buffer)
    cdef inline int push(self, int value) except -1
    cdef int pop(self) noexcept
    cpdef void reserve(self, long extra)
    cpdef void extend(self, Vector other)

@cython.locals(vector=Vector)
cpdef Vector vector_of(list values)
