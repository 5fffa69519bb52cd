cimport cython
from rp_engine.rules.rule cimport Rule
from rp_engine.term.vector cimport Vector

@cython.final
cdef class History:
    cdef readonly list rules
    cdef Vector recent, failures
    cdef long failure_words
    cdef readonly long tries, loop_length
    cdef readonly int reason, hypothesis, instance, result
    cdef int note_try(self, Rule rule) except -1
    cdef void note_reason(self, int reason, int hypothesis, int instance, int result) noexcept
    @cython.locals(half=long, index=long)
    cdef void note_failure(self, Rule rule, int node)
