cimport cython

from ldapwire._text cimport as_octets
from ldapwire.schema.values cimport value_octets, values_octets

cdef object MISSING

cdef class _Check:
    cdef readonly object place, annotation
    cdef checked(self, value)
    cdef checked_among(self, value, dict earlier)

cdef class _Text(_Check):
    cdef checked(self, value)

cdef class _Octets(_Check):
    cdef checked(self, value)

cdef class _AttributeValue(_Check):
    cdef checked(self, value)
    cdef checked_among(self, value, dict earlier)
    cdef octets(self, value, attribute)

cdef class _AttributeValues(_AttributeValue):
    cdef octets(self, value, attribute)

cdef class _Constrained(_Check):
    cdef _Check inner
    cdef object node
    cdef checked(self, value)

cdef class _Integer(_Check):
    cdef object node, low, high
    cdef bint is_constrained
    cdef checked(self, value)

cdef class _Enum(_Integer):
    cdef dict known
    cdef checked(self, value)

cdef class _Items(_Check):
    cdef _Check item
    cdef object low, high
    cdef bint may_be_empty
    cdef checked(self, value)

cdef class _Extensions(_Check):
    cdef object node
    cdef checked(self, value)

@cython.final
cdef class _Field:
    cdef str name
    cdef _Check check
    cdef bint optional
    cdef object default
    cdef Py_ssize_t position
    cdef checked(self, value, dict earlier)

@cython.final
cdef class Constructor:
    cdef list fields
    @cython.locals(field=_Field)
    cpdef check(self, dict values)
    @cython.locals(field=_Field, unused=Py_ssize_t)
    cpdef bint fill(self, dict values, tuple given, dict named) except -1
