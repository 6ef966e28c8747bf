cimport cython

cdef int _SPACE, _SHARP, _COLON, _LESS_THAN
cdef dict _NAMES
cdef tuple _NO_NAME

@cython.final
cdef class Field:
    cdef readonly Py_ssize_t number
    cdef readonly str name, keyword, key
    cdef readonly bytes text
    cdef readonly bint is_base64, is_url
    cpdef bytes octets(self)

@cython.locals(field=Field, colon=bytes, rest=bytes, mark=int)
cpdef Field split_line(Py_ssize_t number, bytes line)

@cython.final
cdef class _Unfolder:
    cdef object longest
    cdef list fields
    cdef Py_ssize_t number, white_from
    cdef bytes first_line
    cdef bytearray folded
    cdef bint in_comment

    @cython.locals(line=bytes)
    cpdef add_lines(self, Py_ssize_t number, list lines)
    cdef add_white(self, Py_ssize_t number, bytes line)
    cdef add_folded(self, Py_ssize_t number, bytes line)
    cdef start_field(self, Py_ssize_t number, bytes line)
    cdef end_record(self, Py_ssize_t number)
    cpdef end_field(self)
