cimport cython

@cython.locals(high=cython.longlong)
cdef long long _number(bytes data, Py_ssize_t at, int size) except -1

cdef bytes _field(bytes data, Py_ssize_t at, Py_ssize_t size)

@cython.final
cdef class Packets:
    cdef readonly object connections
    cdef object capture, fragments, unsupported

    @cython.locals(data=bytes)
    cpdef add(self, tuple frame)

    @cython.locals(first=int, header=Py_ssize_t, size=Py_ssize_t, position=int)
    cdef ip(self, bytes data, Py_ssize_t at, Py_ssize_t end, int depth)

    @cython.locals(header_words=int)
    cdef payload(self, bytes addresses, int protocol, bytes data, Py_ssize_t at, Py_ssize_t end, int depth)
