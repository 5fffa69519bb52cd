cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.evaluate cimport Evaluator
from rp_engine.rewriting.hypotheses cimport Backchainer
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rules.rule cimport Hypothesis, Rule, Theorem
from rp_engine.term.table cimport Terms

cdef int EXACT, NIL, NO_NODE, NO_STEP, T, TOP_CONTEXT

@cython.final
cdef class Citer:
    cdef Terms terms
    cdef Steps steps
    cdef Matcher matcher
    cdef Evaluator evaluator
    cdef Backchainer backchainer
    cdef dict computed
    @cython.locals(hypothesis=Hypothesis, fact=int, index=int, step=int)
    cpdef int derive(self, Theorem theorem, list facts, list about) except -1
    cdef bint matches_start(self, int call, list about, int bindings) except -1
    cdef int compute(self, Hypothesis hypothesis, int bindings) except -1
    cpdef int evaluated(self, int node, int value) except -1
    @cython.locals(hypothesis=Hypothesis, context=int, fact=int)
    cpdef int conclude(self, Theorem theorem, int bindings) except -1
    @cython.locals(hypothesis=Hypothesis, step=int)
    cpdef int rewrite_by(self, Theorem theorem, int node, bint forwards) except -1
    @cython.locals(step=int)
    cpdef int instantiate(self, Normalizer rewriter, Rule rule, int node) except -1
    cdef bint is_ordered(self, Rule rule, int bindings) except -1
