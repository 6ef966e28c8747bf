cimport cython

from ldapwire._ldif cimport Field
from ldapwire.directory.contents cimport Collector, checked_name
from ldapwire.directory.ldif_remarks cimport Remarks

cdef Py_ssize_t _COLON_AND_END

@cython.final
cdef class _Parser:
    cdef object registry, limits, message_ids
    cdef bint allow_files
    cdef Remarks remarks
    cdef list fields
    cdef Py_ssize_t at, most_bytes, bytes_left, parts_left

    @cython.locals(field=Field)
    cpdef bint gather(self, source) except -1
    cdef spend(self, Field field, Py_ssize_t size, Py_ssize_t parts)

    @cython.locals(field=Field)
    cdef str next_keyword(self)
    cdef Field take(self, str keyword)
    cdef Field need(self, str keyword)
    cdef bytes value(self, Field field)
    cdef str name(self, Field field)
    cpdef bint move_to_record(self) except -1
    cpdef record(self)
    cdef entry(self, Field first, str name)

    @cython.locals(field=Field, collector=Collector)
    cdef dict attributes(self, bint joins_any_order)
