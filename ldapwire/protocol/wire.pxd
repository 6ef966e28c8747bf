cimport cython

from ldapwire._ber.reader cimport Reader
from ldapwire._ber.tlv cimport peek_header

cdef Reader _READER
cdef object _TAG

@cython.locals(message=tuple)
cpdef tuple read_message(bytes data, limits)

@cython.locals(header=tuple)
cpdef message_size(data, Py_ssize_t at)
