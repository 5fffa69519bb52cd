cimport cython
from rp_engine.hypotheses cimport Backchainer
from rp_engine.order cimport precedes
from rp_engine.rule cimport Rule, SideCondition, Theorem

cdef int IF_, MAX_GROWTH, NIL, OUT_OF_ORDER, T, TICK_MASK, TOO_DEEP, UNDECIDED

cdef class RuleApplier(Backchainer):
    cdef long step_limit
    cdef str stopped
    cdef bint profile
    cdef int why, next_guard
    cdef public object perform
    cdef int part(self, int guard, int index) noexcept
    cdef int rewrite_arguments(self, int node, bint iff, int guard) except -1
    @cython.locals(rule=Rule)
    cdef int apply_rules(self, list rules, int node, bint iff, bint outer) except -1
    @cython.locals(step=int, started=double)
    cdef int attempt(self, Rule rule, int node, bint iff, bint outer, int frame) except -1
    @cython.locals(condition=SideCondition)
    cdef int fire(self, Rule rule, Theorem theorem, int node, bint outer, int frame) except -1
    cdef bint relieve_rule(self, Rule rule, Theorem theorem, int node, bint outer, int frame) except -1
    cdef bint in_order(self, Rule rule, int frame) except -1
    cdef bint unfolds(self, Rule rule, int pattern, int node, bint outer) except -1
    cdef void attach(self, SideCondition condition, int frame)
