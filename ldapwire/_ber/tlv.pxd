cimport cython

ctypedef (Py_ssize_t, Py_ssize_t, Py_ssize_t) Span

cdef list _SHORT_HEADERS, _ONE_OCTET_LENGTHS

cpdef bytes as_bytes(data, limit=*, what=*)

@cython.locals(start=Py_ssize_t, after=Py_ssize_t, length=int, size=object, octet_at=Py_ssize_t)
cpdef tuple peek_header(data, Py_ssize_t at, Py_ssize_t end)

@cython.locals(start=Py_ssize_t, size=cython.longlong, octet_at=Py_ssize_t)
cpdef Span definite_span(bytes data, Py_ssize_t at, Py_ssize_t end) except *

cpdef Span any_span(bytes data, Py_ssize_t at, Py_ssize_t end) except *

@cython.locals(after=Py_ssize_t)
cpdef check_value(bytes data, Py_ssize_t at, Py_ssize_t end, int nesting)

@cython.locals(at=Py_ssize_t)
cpdef check_oid(bytes data, Py_ssize_t start, Py_ssize_t stop)

@cython.locals(octets=bytearray)
cpdef bytes long_length(Py_ssize_t size)

@cython.locals(size=Py_ssize_t)
cpdef bytes encode(int tag, bytes contents)

cdef list _short_headers(int tag)
