cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.budget cimport Budget
from rp_engine.rewriting.connectives cimport Connectives
from rp_engine.rewriting.context cimport Context
from rp_engine.rewriting.evaluate cimport Evaluator
from rp_engine.rewriting.history cimport History
from rp_engine.rewriting.hypotheses cimport Backchainer
from rp_engine.rewriting.instances cimport Instances
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rewriting.unfolding cimport Unfolder
from rp_engine.rules.rule cimport Rule, SideCondition, Theorem
from rp_engine.term.order cimport precedes
from rp_engine.term.table cimport Terms
from rp_engine.term.walk cimport has_call_nearby

cdef int ALL_NEW, BLOCKER_DEPTH, EXACT, IF_, NO_NODE, NO_STEP, OPENED, OUT_OF_ORDER, PASSES
cdef int DIRECT, OFTEN_MASK, SAMPLE_MASK, UNDECIDED, UNRELIEVED

@cython.final
cdef class RuleApplier:
    cdef Backchainer backchainer
    cdef Terms terms
    cdef Steps steps
    cdef Context context
    cdef Matcher matcher
    cdef Connectives connectives
    cdef Evaluator evaluator
    cdef Instances instances
    cdef History history
    cdef Budget budget
    cdef Unfolder unfolder
    cdef readonly object watch
    cdef bint profile, in_theory, watching, reasoning
    cdef int blocker
    cdef long regrouped, backchained
    @cython.locals(rule=Rule, step=int, dont_rw=int, blocker=int)
    cdef (int, int) apply(self, Normalizer rewriter, list rules, int node, bint iff, bint raw)
    @cython.locals(step=int, dont_rw=int, started=double)
    cdef (int, int) attempt(self, Normalizer rewriter, Rule rule, int node, bint iff, bint raw,
                            int bindings, int fit)
    @cython.locals(condition=SideCondition, builds_left=bint)
    cdef int fire(self, Normalizer rewriter, Rule rule, Theorem theorem, int node, bint raw,
                  int bindings, bint opened_constant) except -2
    cdef int no_progress(self) noexcept
    cdef bint in_order(self, Rule rule, int bindings) except -1
    cdef int blocking_term(self, int node) noexcept
    cdef void watch_growth(self, Normalizer rewriter, Rule rule, int node, int bindings)
    cdef void attach(self, SideCondition condition, int bindings)
