cimport cython

cdef long _ALL

@cython.final
cdef class Fingerprints:
    cdef long[::1] _slots, _words, _asked
    cdef long _size
    @cython.locals(key=long, slot=long)
    cdef long _slot(self, long word) except -1
    cdef bint _has(self, long word) except -1
    @cython.locals(i=long, j=long, y=long, z=long, both=long)
    cpdef list majorities(self, long x, object others)
    @cython.locals(i=long, j=long, k=long, pair=long)
    cpdef list parities(self, object bits)
    @cython.locals(place=long, word=long)
    cpdef list parts(self, long whole)
