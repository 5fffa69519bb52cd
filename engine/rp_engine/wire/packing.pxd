cimport cython

@cython.locals(source="const int[::1]", chunk="unsigned char[::1]", full=Py_ssize_t,
               size=Py_ssize_t, index=Py_ssize_t, base=cython.longlong, word=cython.longlong,
               number=cython.longlong, code=cython.longlong)
cpdef bytes pack_words(words)
