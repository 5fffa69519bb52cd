cimport cython

cdef int _ADDITION, _TEXT_BYTES, _UNUSED, _USED

@cython.final
cdef class Trimmer:
    cdef const unsigned char[::1] _log
    cdef unsigned char[::1] _text
    cdef int[::1] _literals, _starts, _numbers
    cdef long _at, _length
    cdef public int count
    cdef public list texts
    cdef public dict units
    @cython.locals(number=long, shift=int, byte=long)
    cdef long _read(self) except -1
    cdef int _literal(self, long code) except -1
    @cython.locals(number=long, end=long, start=long, size=long, first=long, last=long, code=long)
    cdef long _index(self, bint has_room) except -1
    @cython.locals(line=long, code=long)
    cpdef list write(self, object wanted, object number_of)
    cdef void _skip_literals(self, long line)
    @cython.locals(code=long, unit=long)
    cdef void _write_original(self, long line, object number_of)
    @cython.locals(code=long)
    cdef void _write_lemma(self, long line)
    @cython.locals(shift=int)
    cdef void _put(self, long number)
    cdef void _end_text(self)
