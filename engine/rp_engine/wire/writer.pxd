cimport cython
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector

cdef int ARGUMENTS, CONS_CODE, COUNT, HEAD, HEADER_WORDS, NIL, NO_NODE, PAIR, SIZE_CAP, SMALL, T
cdef int VARIABLE, VARIABLE_ARITY

@cython.final
cdef class FrameWriter:
    cdef Terms terms
    cdef int label, kept
    cdef long largest_tree
    cdef Vector waiting, code, tree_sizes, words
    cdef void begin_frame(self)
    cdef inline int number(self, int node) noexcept
    cdef int object_index(self, int node) except -1
    cdef inline int reference(self, int node) except 2147483647
    cdef int write(self, int root) except -1
    cdef inline int unwritten_part(self, int node) noexcept
    cdef int write_term(self, int node) except -1
    cdef int write_object(self, int node) except -1
    cdef void write_atom(self, object atom)
    @cython.locals(count=long, digits=bytes, index=long)
    cdef void write_integer(self, object integer)
    @cython.locals(codes=bytes)
    cdef void write_text(self, str text)
