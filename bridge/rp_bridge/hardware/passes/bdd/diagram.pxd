cimport cython

cdef int _AND, _FLOOR, _LEAF, _OR

@cython.final
cdef class _Words:
    cdef long capacity
    cdef object buffer
    cdef int* data

@cython.final
cdef class _Table:
    cdef long count
    cdef _Words _words
    @cython.locals(mask=long, slot=long)
    cdef long _slot(self, long long a, long long b, long long c) noexcept
    cdef int get(self, int a, int b, int c) noexcept
    cdef void add(self, int a, int b, int c, int value)
    @cython.locals(old=_Words, slot=long)
    cdef void _grow(self)

@cython.final
cdef class Diagrams:
    cdef long _count, _limit
    cdef _Words _nodes
    cdef _Table _numbers, _results
    cdef dict _leaves, _values
    @cython.locals(old=_Words, start=long)
    cdef int _new(self, int top, int low, int high) except -1
    cdef int _branch(self, int top, int low, int high) except -1
    cpdef tuple node(self, int diagram)
    cpdef int combine(self, int operation, int x, int y) except -1
