cimport cython

from ldapwire.capture.framing.stream cimport Stream

@cython.final
cdef class Direction:
    cdef readonly Stream stream
    cdef public Direction peer
    cdef public list pending, early
    cdef public bint saw_syn, closed, opened
    cdef public object next, first, furthest, pending_bytes, acked, last_frame

    @cython.locals(is_in_step=bint)
    cpdef bint expects(self, sequence) except -1

    cpdef pass_on(self, bytes data, frame, time_ns)
