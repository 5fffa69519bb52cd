from rp_engine.rules.rule cimport Rule

cdef class Normalizer:
    cdef int rewrite(self, int node, bint iff, int dont_rw) except -1
    cdef int rewrite_arguments(self, int node, bint iff, int dont_rw) except -1
    cdef tuple perform(self, Rule rule, int node, bint iff)
