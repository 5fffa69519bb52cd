cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.alists cimport Alists
from rp_engine.rewriting.apply cimport RuleApplier
from rp_engine.rewriting.budget cimport Budget
from rp_engine.rewriting.connectives cimport Connectives
from rp_engine.rewriting.context cimport Context
from rp_engine.rewriting.evaluate cimport Evaluator
from rp_engine.rewriting.history cimport History
from rp_engine.rewriting.hypotheses cimport Backchainer
from rp_engine.rewriting.instances cimport Instances
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rules.rule cimport FunctionRules, Rule, Theorem
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector
from rp_engine.term.walk cimport has_call_nearby, has_part_among

cdef int ALL_NEW, ASSOC, EQUAL, HIDE, IFF, IF_, LARGE_HEIGHT, MAX_DEPTH, NIL, NOT, NOT_MEMOIZED
cdef int NO_NODE, NO_STEP, REPLACED, RESTATED_ASSUMPTIONS, SHARED, SLOT, T, TOP_CONTEXT, TOP_NEW
cdef int EAGER_CONJUNCTS, LEVEL_SHIFT, MAX_FAILED_CALLS, MAX_LEVEL, STEP_MASK, VISITED

cdef class Rewriter(Normalizer):
    cdef readonly Terms terms
    cdef readonly object oracle
    cdef object actions
    cdef readonly Steps steps
    cdef readonly Context context
    cdef readonly Matcher matcher
    cdef readonly Connectives connectives
    cdef readonly Evaluator evaluator
    cdef readonly Instances instances
    cdef readonly Alists alists
    cdef readonly History history
    cdef readonly Budget budget
    cdef readonly Backchainer backchainer
    cdef readonly RuleApplier applier
    cdef list functions
    cdef FunctionRules unknown_function
    cdef bint fast_alists, hoisting
    cdef Vector pending
    cdef int spine_depth, conjuncts
    cdef long repeats_left
    cpdef int normalize(self, int node, bint iff) except -1
    cdef tuple perform(self, Rule rule, int node, bint iff)
    cpdef FunctionRules function(self, int node)
    cdef int answer(self, int call) except -1
    cdef int decide(self, int node) except -1
    cdef int evaluate(self, int node, FunctionRules function) except -1
    cpdef bint is_boolean(self, int node) except -1
    cdef int exactly_true(self, int fact) except -1
    cpdef int as_value(self, int decision, bint iff) except -1
    cdef bint is_large_and_shared(self, int node) noexcept
    cdef inline bint is_done(self, int dont_rw) noexcept
    cdef inline int part(self, int dont_rw, int index) noexcept
    @cython.locals(landmark=int, cuts=long, hops=long, tries=long, rest=int, step=int)
    cpdef int rewrite(self, int node, bint iff, int dont_rw) except -1
    cdef inline int level(self, long cuts) noexcept
    cdef int provisional(self, int memoized) noexcept
    cdef int recall(self, int node, bint iff) except -1
    @cython.locals(step=int, after=int)
    cdef (int, int) advance(self, int node, bint iff, int dont_rw)
    cpdef int rewrite_arguments(self, int node, bint iff, int dont_rw) except -1
    cdef int count_visit(self, int node) except -1
    @cython.locals(step=int, after=int)
    cdef (int, int) reduce(self, int node, bint iff, FunctionRules function)
    @cython.locals(step=int, after=int)
    cdef (int, int) reason(self, int node, bint iff, FunctionRules function)
    @cython.locals(step=int, after=int)
    cdef (int, int) apply_rules(self, int node, bint iff, FunctionRules function)
    @cython.locals(step=int, after=int)
    cdef (int, int) reduce_commuted(self, int node, bint iff, FunctionRules function)
    cdef int decide_boolean(self, int node) except -1
    @cython.locals(yes_step=int, yes_in=int, no_step=int, no_in=int)
    cdef (int, int) rewrite_if(self, int node, bint iff, int dont_rw)
    cdef int rewrite_branch(self, int node, bint iff, int dont_rw, int absurdity) except -1
    cdef void rewrite_shared_parts(self, int node, bint iff, int dont_rw)
    cpdef int enter(self, int test, bint truth, int test_step, bint replaces=*) except -1
    @cython.locals(absurdity=int)
    cpdef int assume(self, int fact, int as_written, bint replaces=*) except -1
    cdef int restate(self, int first, list replaced) except -1
