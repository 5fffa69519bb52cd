from rp_engine.term.table cimport Terms

cdef int NIL, PAIR, QUOTE, T, VARIABLE

cpdef int to_node(Terms terms, object value) except -1
cdef int _to_shared_node(Terms terms, object value, dict lists) except -1
cpdef object to_value(Terms terms, int node, dict lists)
cpdef int quotation(Terms terms, int node, dict cache) except -1
cpdef int adopt(Terms terms, Terms source, int node, dict cache) except -1
