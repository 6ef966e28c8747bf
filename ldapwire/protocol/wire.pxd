cimport cython

from ldapwire._ber.reader cimport Reader

cdef Reader _READER

@cython.locals(message=tuple)
cpdef tuple read_message(bytes data, limits)

cpdef message_size(data, Py_ssize_t at)
