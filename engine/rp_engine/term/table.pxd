cimport cython
from rp_engine.term.vector cimport Vector

cdef int ARGUMENTS, ATOM, COUNT, FIRST_USER, FLAG_BITS, HEAD, MARKS, MAX_HEIGHT, MAX_LISTED_USERS
cdef int MEMO_EQUAL, MEMO_IFF, NEXT_USER, NIL, NO_NODE, PAIR, SHARED, SMALL, T, USED, VARIABLE

@cython.final
cdef class Terms:
    cdef Vector cells, stack, buckets
    cdef readonly list atoms
    cdef dict atom_nodes
    cdef readonly long node_count
    cdef long hashed_count
    cpdef int head(self, int node) noexcept
    cpdef int count(self, int node) noexcept
    cpdef int argument(self, int node, int index) noexcept
    cpdef list arguments(self, int node)
    cpdef bint is_constant(self, int node) noexcept
    cpdef bint is_true(self, int node) noexcept
    cpdef int height(self, int node) noexcept
    cpdef bint has_flag(self, int node, int flag) noexcept
    cdef void set_flag(self, int node, int flag, bint on) noexcept
    @cython.locals(newest=int)
    cdef int make(self, int head, int count) except -1
    @cython.locals(code=long)
    cdef int make_hashed(self, int head, int count) except -1
    cdef inline bint holds(self, int node, int head, int count) noexcept
    @cython.locals(height=int)
    cdef int append(self, int head, int count) except -1
    cdef void rehash(self)
    @cython.locals(node=int)
    cpdef void forget_labels(self)
    cpdef int unary(self, int head, int operand) except -1
    cpdef int binary(self, int head, int first, int second) except -1
    cpdef int call(self, int head, list arguments) except -1
    cpdef int variable(self, int symbol) except -1
    cpdef int boolean(self, bint truth) noexcept
    cdef int integer(self, long value) except -1
    cpdef int atom(self, object value) except -1
    cpdef object value(self, int node)
    cpdef int pair(self, int car, int cdr) except -1
    cpdef int car(self, int node) noexcept
    cpdef int cdr(self, int node) noexcept
    cpdef list items(self, int node)
    cpdef int listing(self, list items, int tail) except -1
