cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.term.table cimport Terms
from rp_engine.term.values cimport quotation
from rp_engine.term.vector cimport Vector

cdef int CAR, CONS, EQUAL, LESS, MINUS, NIL, NOT, NO_NODE, NO_STEP, PAIR, PLUS, SMALL, T, TIMES
cdef int FIRST_QUESTIONS, FUEL, FURTHER_QUESTIONS, IF_, SLOT

@cython.final
cdef class Evaluator:
    cdef Terms terms
    cdef Steps steps
    cdef object oracle
    cdef readonly object sizes
    cdef readonly dict quotations
    cdef dict values, patience, bodies
    cdef Vector frames
    cdef int fuel
    cdef int floor, mod, cdr, consp, integerp, natp, posp, zp
    cpdef bint is_ground(self, int node) noexcept
    cpdef int value(self, int node) except -1
    cdef int common_value(self, int node) except -1
    @cython.locals(x=long, y=long)
    cdef int quick_value(self, int head, int first, int last) except -1
    cdef int primitive_value(self, int node) except -1
    cdef int defined_value(self, int function, list arguments) except -1
    cdef int run_call(self, int function, long frame) except -1
    @cython.locals(value=int)
    cdef int run(self, int pattern, long frame) except -1
    cpdef bint precedes(self, int left, int right, list invisible) except -1
    cpdef int quoted(self, int node) except -1
    cpdef int fold(self, int node) except -1
    cpdef int align(self, int node, int instance) except -1
