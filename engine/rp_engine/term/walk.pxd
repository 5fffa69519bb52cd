from rp_engine.term.table cimport Terms

cdef int NO_NODE, SLOT

cpdef bint occurs(Terms terms, int part, int whole) except -1
cpdef bint has_part_among(Terms terms, set parts, int lowest, int whole) except -1
cpdef list subterms(Terms terms, list roots)
cpdef int substitute(Terms terms, int pattern, values, finish_call) except -1
cpdef list nearest(Terms terms, int root, int count)
cpdef bint has_call_nearby(Terms terms, int function, int node, int depth) noexcept
