from rp_engine.rules.rule cimport FunctionRules, Rule

cdef class Normalizer:
    cdef public object reasoner
    cdef int depth
    cpdef int rewrite(self, int node, bint iff, int dont_rw) except -1
    cpdef int rewrite_arguments(self, int node, bint iff, int dont_rw) except -1
    cpdef FunctionRules function(self, int node)
    cdef tuple perform(self, Rule rule, int node, bint iff)
    cdef int decide(self, int node) except -1
    cdef int answer(self, int call) except -1
