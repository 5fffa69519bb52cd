cimport cython
from rp_engine.rules.rule cimport Program
from rp_engine.term.table cimport Terms

cdef int FROM_BINDINGS, FROM_PROGRAM, FROM_TABLE, SLOT

@cython.locals(node=int, reference=int, built=int)
cpdef Program program_for(Terms terms, list patterns)
cpdef list slots_in(Terms terms, int pattern)
