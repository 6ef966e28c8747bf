cimport cython

from ldapwire._ber.tlv cimport Span, check_oid, check_value, definite_span

cdef object REQUIRED

cdef class _Contents:
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class Reader:
    cdef str name
    cdef _Contents root
    cpdef read(self, bytes data, int nesting)

cdef class _Octets(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Text(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Boolean(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Null(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Oid(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Any(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Integer(_Contents):
    cdef object low, high
    @cython.locals(first=int, value=object, at=Py_ssize_t)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Alternative(_Contents):
    cdef object name
    cdef _Contents inner
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Checked(_Contents):
    cdef object objection
    cdef _Contents inner
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

@cython.final
cdef class _Place:
    cdef object node
    cdef bint indefinite
    cdef readonly list by_tag
    cdef public _Contents other
    cdef Span span(self, bytes data, Py_ssize_t at, Py_ssize_t end) except *

cdef class _OnlyElement(_Contents):
    cdef _Place place
    cdef bint recursive
    @cython.locals(reader=_Contents, first=Py_ssize_t, last=Py_ssize_t, after=Py_ssize_t)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _List(_Contents):
    cdef _Place place
    cdef bint recursive, may_be_empty
    @cython.locals(items=list, reader=_Contents, at=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t, tag=int, size=int)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef class _Sequence(_Contents):
    cdef object node
    cdef list places, absent
    cdef bint extensible
    @cython.locals(values=list, index=Py_ssize_t, place=_Place, reader=_Contents, at=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t, tag=int, size=int)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, int room)

cdef int _deeper(int room, Py_ssize_t at) except -1
