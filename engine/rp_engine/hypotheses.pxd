cimport cython
from rp_engine.context cimport Context
from rp_engine.evaluate cimport Evaluator
from rp_engine.history cimport History
from rp_engine.logic cimport Logic
from rp_engine.match cimport Matcher
from rp_engine.rule cimport Hypothesis, Theorem
from rp_engine.steps cimport Steps
from rp_engine.terms cimport Terms

cdef int ASKED, CIRCULAR, EQUAL, FORCE, MAX_CANDIDATES, NIL, NOT, PAIR, PLAIN, SLOT, T
cdef int TEST_FAILED, TOO_DEEP, UNBOUND, UNRELIEVED

cdef class Backchainer:
    cdef readonly Terms terms
    cdef readonly object oracle
    cdef readonly Steps steps
    cdef readonly Context context
    cdef readonly Matcher matcher
    cdef readonly Logic logic
    cdef readonly Evaluator evaluator
    cdef readonly History history
    cdef readonly int backchain_limit
    cdef int backchain_depth, mfc, state
    cdef long cuts, searching, candidates, last_candidate
    cdef readonly long applications
    cdef bint forcing, raw_bindings
    cdef readonly bint hit_backchain_limit
    cdef readonly dict wanted_cases
    cdef int rewrite(self, int node, bint iff, int guard) except -1
    @cython.locals(hypothesis=Hypothesis)
    cdef bint relieve(self, Theorem theorem, int frame, int first) except -1
    cdef bint establish(self, Hypothesis hypothesis, int frame, int index) except -1
    cdef int backchain(self, int node, bint iff, int guard, int index) except -2
    cdef int postpone(self, Hypothesis hypothesis, int node) except -1
    @cython.locals(hypothesis=Hypothesis)
    cdef bint relieve_with_free_variables(self, Theorem theorem, int frame, int index) except -1
    cdef bint may_search(self) except -1
    cdef int instantiate(self, int pattern, int frame) except -1
    cdef int run_test(self, Theorem theorem, Hypothesis hypothesis, int frame) except -1
    cdef bint relieve_with_bindings(self, Theorem theorem, int frame, int index, int value) except -1
