cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.history cimport History
from rp_engine.rewriting.instances cimport Instances
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rules.rule cimport Rule
from rp_engine.term.table cimport Terms

cdef int ALL_NEW, CONS, CONSTANT_DEPTH, IF_, LARGE_ARGUMENT, NIL, NO_NODE, OUT_OF_ORDER, PAIR, PLUS, UNDECIDED

@cython.final
cdef class Unfolder:
    cdef Terms terms
    cdef Steps steps
    cdef History history
    cdef Instances instances
    cdef bint probing
    cdef bint decides(self, Normalizer rewriter, Rule rule, int pattern, int bindings) except -1
    @cython.locals(first=int, last=int, index=int, test=int, result=int, part=int, instance=int,
                   test_pattern=int)
    cdef bint unfolds(self, Normalizer rewriter, Rule rule, int call, int pattern, int node,
                      bint raw, bint decided) except -1
    cdef bint progresses(self, Normalizer rewriter, Rule rule, int call, int pattern, int node,
                         bint raw, bint decided) except -1
    cdef bint is_explicit(self, int pattern, int node, int depth) noexcept
