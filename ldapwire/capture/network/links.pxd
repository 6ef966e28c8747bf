cimport cython

cpdef int uint16(bytes data, Py_ssize_t at) except -1

@cython.locals(ether_type=int, _=int)
cdef Py_ssize_t _after_type(bytes data, Py_ssize_t type_at, Py_ssize_t at) except -3

cpdef Py_ssize_t ethernet(bytes data, Py_ssize_t at) except -3
