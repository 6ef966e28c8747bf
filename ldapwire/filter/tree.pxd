cimport cython

@cython.locals(choice=str)
cpdef attribute_of(tuple tree)

@cython.locals(choice=str)
cpdef bint asserts_secret(tuple item) except -1

cpdef tuple _replace_values(tuple tree, bint only_secrets, bytes mark)
