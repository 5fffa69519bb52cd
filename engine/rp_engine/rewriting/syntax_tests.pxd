cimport cython
from rp_engine.rewriting.budget cimport Budget
from rp_engine.rewriting.evaluate cimport Evaluator
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rules.rule cimport Theorem
from rp_engine.term.table cimport Terms

cdef int ATOM, CAR, IF_, NIL, NO_NODE, PAIR, SLOT, T

@cython.final
cdef class SyntaxTests:
    cdef Terms terms
    cdef Evaluator evaluator
    cdef Matcher matcher
    cdef Budget budget
    cdef object oracle
    cdef dict values, bodies, seconds, slow, meanings
    cdef list world_readers
    cdef long calls_left
    cdef int rule
    cdef int consp, quotep, term_order, pseudo_termp, mfc, state, mfc_mark, state_mark, world_mark
    cdef int run(self, Normalizer rewriter, Theorem theorem, int test, int bindings) except -1
    cdef int glance(self, int pattern, int bindings) except -1
    cdef int peek(self, int function, int node) except -1
    @cython.locals(value=int)
    cdef int evaluate(self, Normalizer rewriter, int pattern, dict known) except -1
    @cython.locals(value=int)
    cdef int call(self, Normalizer rewriter, int call, list arguments) except -1
    cdef int built_in(self, int call, bint marked) except -1
    cdef int interpret(self, Normalizer rewriter, int call) except -1
    cdef int context(self, Normalizer rewriter) except -1
