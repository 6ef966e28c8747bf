cimport cython

from ldapwire._ber.tlv cimport Span, any_span, check_oid, check_value, definite_span

cdef object REQUIRED
cdef int CONSTRUCTED

@cython.final
cdef class _Cursor:
    cdef int levels
    cdef Py_ssize_t at, parts
    cdef descend(self, Py_ssize_t at)

cdef class _Contents:
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class Reader:
    cdef str name
    cdef _Contents root
    @cython.locals(cursor=_Cursor)
    cpdef read(self, bytes data, int nesting, Py_ssize_t parts=*)

cdef class _Octets(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Text(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Boolean(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Null(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Oid(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Any(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Integer(_Contents):
    cdef object low, high
    @cython.locals(first=int, value=object, at=Py_ssize_t)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Alternative(_Contents):
    cdef object name
    cdef _Contents inner
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Kept(_Contents):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _AlternativeOrKept(_Alternative):
    @cython.locals(at=Py_ssize_t)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Checked(_Contents):
    cdef object objection
    cdef _Contents inner
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

@cython.final
cdef class _Place:
    cdef object node
    cdef bint indefinite
    cdef readonly list by_tag
    cdef public _Contents other
    cdef Span span(self, bytes data, Py_ssize_t at, Py_ssize_t end) except *
    @cython.locals(at=Py_ssize_t)
    cdef read_other(self, bytes data, Py_ssize_t end, _Cursor cursor)

cdef class _OnlyElement(_Contents):
    cdef _Place place
    @cython.locals(reader=_Contents, first=Py_ssize_t, last=Py_ssize_t, after=Py_ssize_t)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Negation(_OnlyElement):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _List(_Contents):
    cdef _Place place
    cdef bint may_be_empty, has_octets
    cdef int parts_each
    @cython.locals(items=list, reader=_Contents, at=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t, tag=int, size=int)
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Group(_List):
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)

cdef class _Sequence(_Contents):
    cdef object node
    cdef list places, absent
    cdef bint extensible
    cdef Py_ssize_t count
    cdef read(self, bytes data, Py_ssize_t start, Py_ssize_t stop, _Cursor cursor)
    @cython.locals(values=list, index=Py_ssize_t)
    cdef tuple fields(self, bytes data, Py_ssize_t stop, _Cursor cursor)
    @cython.locals(place=_Place, reader=_Contents, at=Py_ssize_t, first=Py_ssize_t, last=Py_ssize_t, after=Py_ssize_t, tag=int, size=int)
    cdef field(self, Py_ssize_t index, bytes data, Py_ssize_t stop, _Cursor cursor)
