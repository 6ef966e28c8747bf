cimport cython

cdef Py_ssize_t _MAX_UNANSWERED

@cython.final
cdef class Conversation:
    cdef public bint is_ldap, has_start
    cdef public object client, handshake, told
    cdef readonly object sasl
    cdef readonly set unanswered

    cpdef follow(self, Sighting sighting)
    cdef _follow_request(self, Sighting request)

@cython.final
cdef class Route:
    cdef readonly Conversation conversation
    cdef readonly object source, destination, transport, connection, protection
    cdef readonly bint is_signed, is_encrypted

    @cython.locals(inner=Route)
    cpdef Route inside(self, layer)

@cython.final
cdef class Sighting:
    cdef readonly object frame, time_ns, id, fields, controls
    cdef readonly Route route
    cdef readonly bytes ber
    cdef readonly tuple message
    cdef readonly str kind
