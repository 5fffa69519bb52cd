cimport cython
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector

cdef int ATOM, CALL, CHARACTER, COMPLEX, INTEGER, LET, LIST, MAX_NESTING, NAME, NATURAL, NEW_ATOM
cdef int NEW_PAIR, NO_NODE, PAIR, RATIO, RECALL, STRING, SYMBOL

@cython.final
cdef class FrameReader:
    cdef Terms terms
    cdef object arriving
    cdef Vector words
    cdef long position, nesting
    cdef Vector remembered
    cdef readonly Vector let_words
    cdef dict scope
    cdef bint wait_for(self, int count) except -1
    cdef inline int word(self) except -1
    cdef inline int count(self, int count) except -1
    cpdef int read_object(self) except -1
    cdef int read_symbol(self) except -1
    cpdef int read(self) except -1
    cdef int read_call(self, int count) except -1
    cdef int read_variable(self) except -1
    cdef int read_let(self, int count) except -1
    cdef int read_conses(self, int word) except -1
    cdef object read_atom(self, int kind)
    cdef object read_integer(self)
    cdef int read_code(self) except -1
    cdef str read_text(self)
