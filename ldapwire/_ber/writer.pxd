cimport cython

from ldapwire._ber.tlv cimport long_length

cdef object REQUIRED
cdef dict _SMALL_INTEGERS

cdef class _Element:
    cdef int tag
    cdef write(self, value, bytearray out)

cdef class Writer:
    cdef _Element root
    cpdef bytes write(self, value)

@cython.locals(size=Py_ssize_t)
cdef _primitive(int tag, bytes contents, bytearray out)

cdef Py_ssize_t _open(int tag, bytearray out) except -1

@cython.locals(size=Py_ssize_t)
cdef _close(Py_ssize_t start, bytearray out)

cdef class _Octets(_Element):
    cdef write(self, value, bytearray out)

cdef class _Text(_Element):
    @cython.locals(text=str)
    cdef write(self, value, bytearray out)

cdef class _Integer(_Element):
    cdef write(self, value, bytearray out)

cdef class _Boolean(_Element):
    cdef write(self, value, bytearray out)

cdef class _Null(_Element):
    cdef write(self, value, bytearray out)

cdef class _Encoded(_Element):
    @cython.locals(encoded=bytes)
    cdef write(self, value, bytearray out)

cdef class _Explicit(_Element):
    cdef _Element inner
    @cython.locals(start=Py_ssize_t)
    cdef write(self, value, bytearray out)

cdef class _List(_Explicit):
    @cython.locals(start=Py_ssize_t)
    cdef write(self, value, bytearray out)

cdef class _Sequence(_Element):
    cdef list fields, absent
    @cython.locals(start=Py_ssize_t, index=Py_ssize_t, field=_Element)
    cdef write(self, value, bytearray out)

cdef class _Choice(_Element):
    cdef readonly dict alternatives
    @cython.locals(alternative=_Element)
    cdef write(self, value, bytearray out)
