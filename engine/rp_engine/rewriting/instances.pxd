cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.evaluate cimport Evaluator
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rules.rule cimport FunctionRules, Rule, Theorem
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector

cdef int AS_IT_IS, BY_ARGUMENTS, BY_ELSE, BY_THEN, BY_VALUE, COMPUTES, HIDE, IFF, IF_, NIL, NOT
cdef int NO_NODE, NO_STEP, NUMBER_TAG, RIGHT_SIDE, SLOT, STEP_TAG, T, TOP_NEW

@cython.final
cdef class Instances:
    cdef readonly Terms terms
    cdef readonly Steps steps
    cdef Matcher matcher
    cdef readonly Evaluator evaluator
    cdef Vector ways
    cdef readonly list executed
    cdef int no_value
    cdef int build(self, int pattern, int bindings) except -1
    cdef inline int leaf(self, int pattern, int bindings) noexcept
    cdef bint is_instance(self, int pattern, int node, int bindings) noexcept
    cdef bint is_computable(self, int pattern, int bindings) noexcept
    @cython.locals(first=int, last=int)
    cdef int value(self, Normalizer rewriter, int pattern, int bindings) except -1
    cdef int computed(self, FunctionRules function, int call, int first, int last) except -1
    @cython.locals(right=int, dont_rw=int, index=long)
    cdef (int, int) apply(self, Normalizer rewriter, Rule rule, Theorem theorem, int node,
                          int bindings, bint opened)
    @cython.locals(node=int, dont_rw=int)
    cdef int normal_form(self, Normalizer rewriter, Rule rule, int pattern, int bindings,
                         bint iff) except -1
    cdef (int, int) prepare(self, Normalizer rewriter, Rule rule, int pattern, int bindings)
    @cython.locals(step=int)
    cdef int chosen_branch(self, Normalizer rewriter, Rule rule, int pattern,
                           int bindings) except -1
    @cython.locals(head=int, count=int, unchanged=bint, computable=bint)
    cdef int prepare_call(self, Normalizer rewriter, Rule rule, FunctionRules function,
                          int pattern, int bindings) except -1
