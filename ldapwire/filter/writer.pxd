cimport cython

cdef list _OCTET_ESCAPES

cdef dict SYMBOLS
cdef object _is_attribute, _is_rule

@cython.locals(pieces=list)
cpdef str write(tuple tree, indent=*, ascii=*)

@cython.locals(choice=str, inner=str)
cdef _write(tuple tree, list pieces, str newline, str step)

cdef _add_item(str attribute, str symbol, str value, list pieces)

@cython.locals(place=str)
cdef str _pattern(tuple parts)

cdef str _extensible(str rule, str attribute, bytes value, bint dn)

@cython.locals(has_started=bint, c=Py_UCS4)
cdef bint _is_descriptor(str name) except -1

@cython.locals(text=str, pieces=list, start=Py_ssize_t, at=Py_ssize_t, c=Py_UCS4, code=int)
cpdef str escape_octets(bytes value)
