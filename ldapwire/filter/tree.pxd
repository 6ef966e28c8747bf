cpdef tuple _replace_values(tuple tree, applies, bytes mark)
