cimport cython

@cython.final
cdef class Joiner:
    cdef readonly list done
    cdef readonly bint is_new
    cdef public bint with_shapes
    cdef dict unanswered, lingering, abandoned, datagrams
    cdef object show_secrets, report, users
    cdef Py_ssize_t held, count

    @cython.locals(message=tuple)
    cpdef add(self, tuple sighting)

    cdef add_request(self, tuple key, tuple sighting, name)
    cdef add_response(self, tuple key, tuple sighting, name)
    cdef early_response(self, tuple key, operation)
    cdef finish(self, joined)
    cdef take(self, tuple key)

cdef _add_partial_result(joined, name, fields, controls)
cdef _add_result(joined, fields, controls)
