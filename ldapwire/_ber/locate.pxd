cimport cython

from ldapwire._ber.tlv cimport any_span

@cython.final
cdef class Element:
    cdef readonly Py_ssize_t at, start, stop, after

@cython.locals(element=Element)
cpdef Element element_at(bytes data, Py_ssize_t at, Py_ssize_t end)

@cython.locals(tags=bytearray, at=Py_ssize_t)
cpdef bytes first_tags(bytes data, Element parent, Py_ssize_t most)

@cython.locals(at=Py_ssize_t, element=Element, name=str, tags=frozenset)
cpdef dict locate_fields(node, bytes data, Element parent, str last)
