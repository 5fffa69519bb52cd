cimport cython
from rp_engine.term.vector cimport Vector

cdef int LOW_HALF

@cython.locals(words=Vector, halves=Vector)
cpdef void widen(narrow, wide)
@cython.locals(words=Vector, halves=Vector)
cpdef void shrink(wide, narrow)
