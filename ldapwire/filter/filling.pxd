cimport cython

from ldapwire.schema.values cimport value_octets

cdef class Form:
    cpdef filled(self, list fills)

cdef class _Constant(Form):
    cdef object plain
    cpdef filled(self, list fills)

cdef class _Tuple(Form):
    cdef list forms
    @cython.locals(form=Form)
    cpdef filled(self, list fills)

cdef class _Value(Form):
    cdef str attribute
    cdef list pieces
    cpdef filled(self, list fills)

cdef class _Substrings(Form):
    cdef object attribute, significant
    cdef Form parts
    cpdef filled(self, list fills)
