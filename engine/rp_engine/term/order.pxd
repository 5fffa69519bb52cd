from rp_engine.term.table cimport Terms

cdef int PAIR

cpdef bint lexorder(Terms terms, int left, int right) except -1
cpdef bint precedes(Terms terms, int left, int right) except -1
