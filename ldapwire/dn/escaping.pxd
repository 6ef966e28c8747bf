cimport cython

@cython.locals(special=Py_UCS4)
cdef str _backslashed(str text, str specials)

@cython.locals(character=Py_UCS4)
cdef bint _has_any(str text, str characters) except -1

cdef str _without_controls(str text)
cdef str _with_ends_escaped(str escaped, str text)
