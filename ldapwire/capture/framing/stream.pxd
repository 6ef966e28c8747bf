cimport cython

from ldapwire.protocol.wire cimport message_size, read_message

@cython.final
cdef class Stream:
    cdef readonly object flow, route, frame, time_ns
    cdef object need, skip, loss, tls, inner_kind, last_sizes
    cdef Stream inner
    cdef bytearray buffer
    cdef readonly bint ignored
    cdef bint unproven
    cdef int layer

    @cython.locals(at=Py_ssize_t)
    cpdef feed(self, bytes data, frame, time_ns)

    @cython.locals(at=Py_ssize_t, end=Py_ssize_t, after=Py_ssize_t)
    cdef Py_ssize_t _read(self, bytes data, bint final) except -1

    @cython.locals(available=Py_ssize_t)
    cdef Py_ssize_t _step(self, bytes data, Py_ssize_t at) except -1

    @cython.locals(records=list)
    cdef _add_message(self, tuple message, bytes ber)

    cdef _follow(self, message_id, choice, fields)
