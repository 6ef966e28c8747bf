cimport cython

from ldapwire._text cimport as_text

@cython.locals(parser=_Parser)
cpdef tuple parse(given, dialect, limits)

@cython.final
cdef class _Parser:
    cdef str given, text
    cdef bint lenient
    cdef Py_ssize_t at, parts_left

    @cython.locals(c=Py_UCS4)
    cdef tuple whole(self, str given, bint lenient, limits)

    cdef Py_UCS4 after_white(self, Py_ssize_t at)
    cdef count_part(self)

    @cython.locals(opening=Py_ssize_t, operator=Py_UCS4, c=Py_UCS4)
    cdef tuple filter(self, int room)

    @cython.locals(c=Py_UCS4)
    cdef tuple doubled(self, Py_ssize_t opening, int room)

    @cython.locals(c=Py_UCS4)
    cdef tuple item(self)

    @cython.locals(start=Py_ssize_t, at=Py_ssize_t)
    cdef str name(self, bint with_options, str expected)

    @cython.locals(c=Py_UCS4)
    cdef Py_ssize_t oid_end(self, Py_ssize_t at) except -1

    cdef tuple after_equals(self, str attribute)

    @cython.locals(at=Py_ssize_t, dn=bint)
    cdef tuple extensible(self, str attribute)

    @cython.locals(start=Py_ssize_t, at=Py_ssize_t, has_escapes=bint)
    cdef bytes value(self)

@cython.locals(code=int)
cdef int _digit(Py_UCS4 c) except -2

@cython.locals(at=Py_ssize_t, high=int)
cdef bytes _unescaped(str text, Py_ssize_t start, Py_ssize_t stop)
