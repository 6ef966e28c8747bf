cimport cython

from ldapwire._ber.tlv cimport check_value
from ldapwire._text cimport as_text

@cython.final
cdef class _Cursor:
    cdef str text
    cdef Py_ssize_t at, end, longest_type
    cdef bint is_done, has_escapes, prefer_printable
    cdef object limits, separator, bad_type

@cython.final
cdef class Scanner:
    cdef readonly object dialect
    cdef dict types
    cdef object syntax, registry, find_separator, read_value, match_opening
    cdef str stops, trailing, separators, plus, escapable, hex_escape, space
    cdef str at_start, before_equals, after_equals, around_plus, around_separator, at_end
    cdef Py_UCS4 highest_stop
    cdef bint root_first, reverses_avas, skips_empty, escapes_anything, old_keywords
    cdef bint folds, brackets

    @cython.locals(cursor=_Cursor, rdn=tuple)
    cpdef tuple parse(self, given, limits, bint prefer_printable)

    @cython.locals(cursor=_Cursor, at=Py_ssize_t, end=Py_ssize_t)
    cdef _Cursor start(self, str text, limits, bint prefer_printable)

    cdef tuple rdn(self, _Cursor cursor)

    @cython.locals(start=Py_ssize_t, stop=Py_ssize_t)
    cdef tuple pair(self, _Cursor cursor)

    cdef resolved(self, _Cursor cursor, Py_ssize_t start, Py_ssize_t stop)

    @cython.locals(start=Py_ssize_t)
    cdef value(self, _Cursor cursor)

    @cython.locals(stop=Py_ssize_t)
    cdef bint passes_plus(self, _Cursor cursor) except -1

    cdef Py_ssize_t opening(self, str text) except -2

    @cython.locals(size=Py_ssize_t)
    cdef Py_ssize_t mark(self, str text, Py_ssize_t at, str marks, str before, str after) except -2

    cdef Py_ssize_t padding(self, str text, Py_ssize_t at, str white) except -2
    cdef bint is_end(self, str text, Py_ssize_t at, Py_ssize_t end) except -1

    @cython.locals(at=Py_ssize_t, stop=Py_ssize_t, size=Py_ssize_t, c=Py_UCS4)
    cpdef Py_ssize_t type(self, str text, Py_ssize_t start) except -2

    @cython.locals(highest=Py_UCS4, c=Py_UCS4, size=Py_ssize_t, after=Py_ssize_t)
    cdef Py_ssize_t plain_end(self, str text, Py_ssize_t at) except -2

    @cython.locals(stop=Py_ssize_t)
    cdef str plain_value(self, str text, Py_ssize_t start, Py_ssize_t end, bint has_escapes)

    @cython.locals(digits=Py_ssize_t)
    cdef Py_ssize_t escape(self, str text, Py_ssize_t at) except -2

    @cython.locals(at=Py_ssize_t, after=Py_ssize_t)
    cdef str unescape(self, str text, Py_ssize_t start, Py_ssize_t stop)

    @cython.locals(at=Py_ssize_t)
    cdef Py_ssize_t escaped_octets(self, str text, Py_ssize_t start, Py_ssize_t width, Py_ssize_t stop, list pieces) except -2

    cdef marked(self, str text, Py_ssize_t start)
    cdef marked_value(self, str text, Py_ssize_t start, Py_ssize_t stop, limits)
    cdef bytes hex_value(self, str text, Py_ssize_t start, Py_ssize_t stop, int nesting)

cdef Py_ssize_t _skip(str text, Py_ssize_t at, str white) except -2
cdef bint _is_hex(Py_UCS4 c) except -1
