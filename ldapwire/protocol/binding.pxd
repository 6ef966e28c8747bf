cimport cython

cdef class Binding:
    cpdef build(self, plain)
    cpdef split(self, value)

cdef class _Filter(Binding):
    cpdef build(self, plain)
    cpdef split(self, value)

cdef class _Recoded(Binding):
    cdef str codec
    cpdef build(self, plain)
    cpdef split(self, value)

cdef class _Enum(Binding):
    cdef object cls
    cdef dict known
    cpdef build(self, plain)
    cpdef split(self, value)

cdef class _List(Binding):
    cdef Binding item
    cpdef build(self, plain)
    cpdef split(self, value)

@cython.final
cdef class _Field:
    cdef str name
    cdef Binding inner
    cdef object build_later
    cdef bint may_be_left_out, may_be_absent, is_plain
    cdef build(self, plain)
    cdef split(self, value)

cdef class _Sequence(Binding):
    cdef object cls
    cdef list fields
    cdef Py_ssize_t count
    @cython.locals(cls=type, values=dict, given=tuple, field=_Field, index=Py_ssize_t)
    cpdef build(self, plain)
    @cython.locals(values=dict, field=_Field)
    cpdef split(self, value)

cdef class _Wrapper(_Sequence):
    @cython.locals(field=_Field)
    cpdef build(self, plain)
    @cython.locals(field=_Field)
    cpdef split(self, value)

cdef class _Choice(Binding):
    cdef dict names, by_name
    @cython.locals(alternative=Binding)
    cpdef build(self, plain)
    @cython.locals(alternative=Binding)
    cpdef split(self, value)
