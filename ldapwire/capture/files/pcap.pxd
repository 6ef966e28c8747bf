cimport cython

cdef Py_ssize_t _HEADER

@cython.locals(a=cython.longlong, b=cython.longlong, c=cython.longlong, d=cython.longlong)
cdef long long _word(bytes data, Py_ssize_t at, bint is_little) except -1

@cython.locals(start=Py_ssize_t, size=cython.longlong, time_ns=cython.longlong, cut=cython.longlong)
cdef tuple _frame(bytes chunk, Py_ssize_t at, bint is_little, long long tick, number, link_type)
