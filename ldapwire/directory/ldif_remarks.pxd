cimport cython

from ldapwire._ldif cimport Field

@cython.final
cdef class Remarks:
    cdef readonly list failures
    cdef readonly object failed_start_tls
    cdef list echo

    @cython.locals(field=Field)
    cdef drop_closing(self, list fields)

    @cython.locals(field=Field)
    cdef Py_ssize_t after_opening(self, list fields, Py_ssize_t at) except -1
