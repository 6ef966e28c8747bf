cdef _pem_contents(bytes data, begin, Py_ssize_t stop)
cdef bytes _strictly_decoded(bytes text)
