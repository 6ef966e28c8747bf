cimport cython

@cython.locals(octets=bytes, text=str)
cdef str _line(name, value)

@cython.locals(octet=cython.uchar)
cdef bint _is_safe(bytes octets) except -1

@cython.final
cdef class _Traits:
    cdef bint may_hide, is_ordinary
    cdef object explain

@cython.final
cdef class LdifWriter:
    cdef object show_secrets, explainer, traits

    @cython.locals(lines=list, last=list, pair=tuple, traits=_Traits)
    cpdef str content(self, name, pairs, control_oids)

    cdef add_attribute(self, list lines, description, values, _Traits traits)
