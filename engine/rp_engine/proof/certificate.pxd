cimport cython
from rp_engine.proof.run cimport Run
from rp_engine.proof.steps cimport Steps
from rp_engine.term.table cimport Terms
from rp_engine.term.vector cimport Vector
from rp_engine.wire.writer cimport FrameWriter

cdef int CONTEXT, CONTEXT_TAG, EVALUATE, LABEL, LEFT, LOOK_UP, MEMO_IFF, NIL, NODE_TAG, NO_STEP
cdef int OPERANDS, PARENT, PASS_WRITES, RIGHT, RULE, SHAPE, STEP_TAG, SUBGOAL, TEST, TRUTH, VISITED

@cython.final
cdef class Certificate:
    cdef Terms terms
    cdef Steps steps
    cdef FrameWriter writer
    cdef int root
    cdef Vector cells, order, theorem_numbers, context_numbers, words
    cdef int position, offset_position, step_count
    cdef long record_words
    cdef list cited, runs, look_ups, reads
    cdef readonly list theorems, subgoals, executed
    cdef dict subgoal_forms
    @cython.locals(step=long, run=Run)
    cdef void collect(self)
    cdef int note(self, int step) except -1
    cdef inline int cite(self, int number) except -1
    cdef dict run_lengths(self, list sorted_steps)
    cdef inline int kind(self, int step) noexcept
    cdef inline int operand_count(self, int step) noexcept
    cdef int operand(self, int step, int index) noexcept
    @cython.locals(size=long, steps=long)
    cpdef void write(self, int goal, Vector let_words)
    cdef inline int write_node(self, int node) except -1
    cdef int number_contexts(self) except -1
    cdef void write_contexts(self, int count)
    cdef int write_claim(self, int step) except -1
    @cython.locals(run=Run, number=int, position=int, step=int)
    cdef void write_look_ups(self)
    @cython.locals(run=Run, number=int, position=int, step=int)
    cdef void write_reads(self)
    cdef int write_step(self, int step) except -1
    cdef int write_operands(self, int step, int kind) except -1
    cdef inline void put(self, int word) noexcept
