cimport cython

from ldapwire.capture.conversations cimport Sighting

cdef str _time(time_ns)
cdef str _opening(path)

@cython.locals(opening=str, line=bytearray)
cpdef bytearray message_line(writer, Sighting sighting, path, Py_ssize_t frame)
