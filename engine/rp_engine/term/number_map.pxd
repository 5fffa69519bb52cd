cimport cython
from rp_engine.term.vector cimport Vector

cdef int BUCKET, FIRST, SECOND, VALUE

@cython.final
cdef class NumberMap:
    cdef Vector buckets
    cdef long count
    @cython.locals(mixed=long, bucket=long)
    cdef inline long bucket(self, long first, long second) noexcept
    cdef int get(self, int first, int second) noexcept
    cdef int exchange(self, int first, int second, int value) except -1
    @cython.locals(old=Vector, bucket=long)
    cdef void grow(self)
