cimport cython

cpdef str as_text(text, limit=*, what=*, bint raw_bytes=*)

@cython.locals(text=str)
cpdef bytes as_octets(value)
