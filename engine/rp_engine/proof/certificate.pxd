cimport cython
from rp_engine.proof.pruning cimport Pruning
from rp_engine.proof.run cimport Run
from rp_engine.proof.steps cimport Steps
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector
from rp_engine.wire.writer cimport FrameWriter

cdef int AS_IT_IS, BY_ARGUMENTS, CONTEXT, CONTEXT_TAG, EVALUATE, LABEL, LOOK_UP, MEMO_IFF, NIL
cdef int NODE_TAG, NO_STEP, OPERANDS, PARENT, PASS_WRITES, REWRITE, STEP_TAG, SUBGOAL, TEST, TRUTH
cdef int RIGHT_SIDE, VISITED

@cython.final
cdef class Certificate:
    cdef Terms terms
    cdef Steps steps
    cdef FrameWriter writer
    cdef Pruning pruning
    cdef int root
    cdef Vector cells, needed, theorem_numbers, context_numbers, words, record, offsets
    cdef list cited, runs, look_ups, reads
    cdef readonly list theorems, subgoals, executed
    cdef dict subgoal_forms
    @cython.locals(run=Run)
    cdef void note_all(self)
    @cython.locals(kind=int, rewrite=int)
    cdef int note(self, int step) except -1
    cdef inline int cite(self, int number) except -1
    cpdef void write(self, int goal, Vector let_words)
    cdef void set_header(self, int index, int word) noexcept
    cdef inline int put(self, int word) except -1
    cdef inline int write_node(self, int node) except -1
    cdef inline int end_record(self) except -1
    cdef inline int begin_step(self, int step, int kind) except -1
    cdef inline int end_step(self, int step) except -1
    cdef int number_contexts(self) except -1
    cdef void write_contexts(self, int count)
    @cython.locals(run=Run, number=int, position=int, step=int)
    cdef void write_look_ups(self)
    @cython.locals(run=Run, number=int, position=int, step=int)
    cdef void write_reads(self)
    cdef int write_step(self, int step) except -1
    cdef int write_operands(self, int step) except -1
    @cython.locals(premise=int)
    cdef int write_rewrite(self, int step, int arguments, int rest) except -1
    @cython.locals(left=int, right=int)
    cdef int write_arguments(self, int congruence) except -1
    cdef inline int write_way(self, int premise, int way) except -1
