cimport cython
from rp_engine.terms cimport Terms
from rp_engine.vector cimport Vector

cdef int ARGUMENTS, COUNT, HEAD, HEADER_WORDS, NIL, PAIR, SIZE_CAP, SMALL, T, VARIABLE

@cython.final
cdef class FrameWriter:
    cdef Terms terms
    cdef int label, kept
    cdef long largest_tree
    cdef Vector waiting, code, tree_sizes, words
    cdef void begin_frame(self)
    cdef inline int number(self, int node) noexcept
    cdef int object_index(self, int node) except -1
    cdef int reference(self, int node) except 2147483647
    cdef int write(self, int root) except -1
    cdef int unwritten_part(self, int node) noexcept
    cdef int write_term(self, int node) except -1
    cdef int write_object(self, int node) except -1
    cdef void write_atom(self, object atom)
    @cython.locals(count=long, digits=bytes, index=long)
    cdef void write_integer(self, object integer)
    @cython.locals(codes=bytes)
    cdef void write_text(self, str text)
