cimport cython

from ldapwire.filter.tree cimport asserts_secret

cdef object encode_basestring_ascii

@cython.locals(octet=cython.uchar)
cdef _add_octets(bytes data, bytearray out)

cdef bytes _string(str text)
cdef bytes _hex(bytes data)

cdef class _Shape:
    cdef write(self, plain, bytearray out)

cdef class _Text(_Shape):
    @cython.locals(text=str)
    cdef write(self, plain, bytearray out)

cdef class _Octets(_Shape):
    cdef write(self, plain, bytearray out)

cdef class _Number(_Shape):
    cdef dict names
    cdef write(self, plain, bytearray out)

cdef class _Filter(_Shape):
    cdef bint show_secrets
    @cython.locals(choice=str, has_secret=bint, has_empty_end=bint)
    cdef write(self, plain, bytearray out)

cdef class _List(_Shape):
    cdef _Shape item
    @cython.locals(before=bytes)
    cdef write(self, plain, bytearray out)

@cython.final
cdef class _Member:
    cdef str name
    cdef bytes first, later
    cdef _Shape shape
    cdef bint may_be_left_out

cdef class _Object(_Shape):
    cdef JsonWriter writer
    cdef list members
    cdef bint is_sequence
    cdef object secrets, carried
    cdef write(self, plain, bytearray out)
    @cython.locals(fields=tuple, member=_Member, index=Py_ssize_t)
    cdef write_members(self, plain, bytearray out, bint is_first)
    cdef write_with_secrets(self, fields, index, bytearray out)
    cdef write_decoded(self, fields, bytearray out, limits)

cdef class _OnlyValue(_Object):
    @cython.locals(member=_Member)
    cdef write(self, plain, bytearray out)

cdef class _Choice(_Shape):
    cdef dict alternatives
    @cython.locals(shape=_Shape)
    cdef write(self, plain, bytearray out)

@cython.final
cdef class JsonWriter:
    cdef readonly bint show_secrets
    cdef dict structures, operations
    cdef _Object control
    @cython.locals(operation=_Object, label=bytes, out=bytearray)
    cpdef bytearray message(self, tuple message, bytes opening=*)
    cdef bytes unknown(self, bytes ber)
    @cython.locals(before=bytes)
    cdef write_controls(self, tuple controls, bytearray out)
    cdef _Object structure(self, cls)
