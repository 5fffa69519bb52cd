from rp_engine.terms cimport Terms

cdef int PAIR

cpdef bint lexorder(Terms terms, int left, int right) except -1
cpdef bint precedes(Terms terms, int left, int right) except -1
cpdef bint occurs(Terms terms, int part, int whole) except -1
cpdef list subterms(Terms terms, list roots)
