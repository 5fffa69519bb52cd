cimport cython
from rp_engine.term.table cimport Terms

cdef int CONS, LIST_, NIL, PAIR, QUOTE, T

@cython.final
cdef class TermReader:
    cdef readonly Terms terms, source
    cdef object variable
    cdef dict adopted
    cdef public dict quotations, holder_positions
    cdef readonly list lets, tests
    cdef readonly long lambdas
    cdef readonly set holders
    cdef int constant(self, int node) except -1
    cdef int _read(self, int form, dict scope, dict seen) except -1
    @cython.locals(function=int, forms=list, node=int)
    cdef int _read_new(self, int form, dict scope, dict seen) except -1
    cdef int _read_variable(self, int form, dict scope) except -1
    cdef int _read_lambda(self, int function, list forms, dict scope, dict seen) except -1
