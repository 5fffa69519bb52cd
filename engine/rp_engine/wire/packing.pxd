cimport cython
from rp_engine.term.vector cimport Vector

@cython.locals(source=Vector, chunk=bytearray, full=Py_ssize_t,
               size=Py_ssize_t, index=Py_ssize_t, base=cython.longlong, word=cython.longlong,
               number=cython.longlong, code=cython.longlong)
cpdef bytes pack_words(words)
