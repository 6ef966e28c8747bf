cimport cython

@cython.locals(c=Py_UCS4)
cpdef str prepare(str text, bint fold_case)

@cython.locals(c=Py_UCS4, previous=Py_UCS4)
cpdef str squeeze(str prepared)
