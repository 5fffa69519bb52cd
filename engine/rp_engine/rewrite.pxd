cimport cython
from rp_engine.alists cimport Alists
from rp_engine.apply cimport RuleApplier
from rp_engine.order cimport occurs
from rp_engine.rule cimport Function, Theorem
from rp_engine.vector cimport Vector

cdef int ASSOC, EQUAL, HIDE, IFF, IF_, LARGE_HEIGHT, MAX_DEPTH, NIL, NOT, REPLACED
cdef int RESTATED_ASSUMPTIONS, SHARED, SLOT, T, VISITED

cdef class Rewriter(RuleApplier):
    cdef list functions
    cdef Function unknown_function
    cdef readonly Alists alists
    cdef bint fast_alists
    cdef public bint frugal
    cdef Vector pending
    cdef int depth, spine_depth
    cdef public long repeat_budget
    cdef readonly long loop_length
    cpdef int normalize(self, int node, bint iff) except -1
    cdef Function function(self, int node)
    cdef bint is_large_and_shared(self, int node) noexcept
    @cython.locals(landmark=int, hops=long, tries=long, rest=int, step=int)
    cdef int rewrite(self, int node, bint iff, int guard) except -1
    cdef int recall(self, int node, bint iff) except -1
    cdef int advance(self, int node, bint iff, int guard) except -1
    cdef int count_visit(self, int node) except -1
    cdef int reduce(self, int node, bint iff, Function function) except -1
    cdef int reduce_commuted(self, int node, bint iff, Function function) except -1
    @cython.locals(yes_step=int, yes_in=int, no_step=int, no_in=int)
    cdef int rewrite_if(self, int node, bint iff, int guard) except -1
    cdef int rewrite_branch(self, int node, bint iff, int guard) except -1
    cdef void rewrite_shared_parts(self, int node, bint iff, int guard)
    cpdef int enter(self, int test, bint truth, int test_step) except -1
    cdef void restate(self, int first)
