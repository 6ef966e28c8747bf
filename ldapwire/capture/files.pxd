cimport cython

@cython.locals(a=cython.longlong, b=cython.longlong, c=cython.longlong, d=cython.longlong)
cdef long long _word(bytes data, Py_ssize_t at, bint is_little) except -1

@cython.locals(size=cython.longlong, time_ns=cython.longlong, cut=cython.longlong)
cdef tuple _pcap_frame(bytes chunk, Py_ssize_t at, bint is_little, long long tick, number, link_type)
