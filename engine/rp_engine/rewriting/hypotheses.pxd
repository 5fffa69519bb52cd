cimport cython
from rp_engine.proof.steps cimport Steps
from rp_engine.rewriting.budget cimport Budget
from rp_engine.rewriting.connectives cimport Connectives
from rp_engine.rewriting.context cimport Context
from rp_engine.rewriting.evaluate cimport Evaluator
from rp_engine.rewriting.history cimport History
from rp_engine.rewriting.instances cimport Instances
from rp_engine.rewriting.match cimport Matcher
from rp_engine.rewriting.normalizer cimport Normalizer
from rp_engine.rewriting.syntax_tests cimport SyntaxTests
from rp_engine.rules.rule cimport Hypothesis, Rule, Theorem
from rp_engine.term.number_map cimport NumberMap
from rp_engine.term.table cimport Terms

cdef int ALL_NEW, ASKED, CIRCULAR, COMPUTED, CUT_OFF, EQUAL, FORCE, LIMITED
cdef int NIL, NO_LIMIT, NOT
cdef int NO_NODE, NO_STEP, PAIR, PLAIN, T, TEST_FAILED, TOO_DEEP, UNBOUND, UNRELIEVED

@cython.final
cdef class Backchainer:
    cdef readonly Terms terms
    cdef readonly Steps steps
    cdef readonly Context context
    cdef readonly Matcher matcher
    cdef readonly Connectives connectives
    cdef readonly Evaluator evaluator
    cdef readonly Instances instances
    cdef readonly History history
    cdef readonly Budget budget
    cdef readonly int limit
    cdef SyntaxTests tests
    cdef NumberMap ruled_out
    cdef public int depth
    cdef int rule_limit, max_growth, binding_sides
    cdef long cuts, searching, candidates, last_candidate, max_candidates
    cdef bint forcing, computing
    cdef readonly bint hit_limit, would_force
    cdef readonly dict wanted_cases
    cdef bint relieve_rule(self, Normalizer rewriter, Rule rule, Theorem theorem, int node,
                           int bindings, bint raw) except -1
    @cython.locals(hypothesis=Hypothesis)
    cdef bint relieve(self, Normalizer rewriter, Theorem theorem, int bindings, int first,
                      bint raw) except -1
    cdef bint establish(self, Normalizer rewriter, Hypothesis hypothesis, int bindings, int index,
                        bint raw) except -1
    cdef bint is_ruled_out(self, Normalizer rewriter, int node, bint truth) except -1
    cdef bint is_at_limit(self, Hypothesis hypothesis, int bindings) noexcept
    cpdef int backchain(self, Normalizer rewriter, int node, bint iff, int dont_rw,
                       int index) except -2
    cdef int postpone(self, Hypothesis hypothesis, int node) except -1
    @cython.locals(hypothesis=Hypothesis)
    cdef bint search(self, Normalizer rewriter, Theorem theorem, int bindings, int index,
                     bint raw) except -1
    cdef bint may_match(self, int pattern, int node) noexcept
    cdef bint may_search(self) except -1
    cdef bint relieve_with_alists(self, Normalizer rewriter, Theorem theorem, int bindings,
                                  int index, bint raw, int value) except -1
