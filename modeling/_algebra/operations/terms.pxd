from linform._algebra.operations cimport kernels

cdef tuple COUNTING, ZEROS, ONES
cdef object new_tuple, pack_float

cdef object _terms(object start, object columns, object values, object constants)
cpdef bint is_uniform(object numbers) except -1
cpdef object zeros(Py_ssize_t count)
cpdef bint are_zero(object numbers) except -1
cpdef object counting(Py_ssize_t count)
cdef bint _are_few_variables(object start, object values, Py_ssize_t count) except -1
cdef object _finite(object values)
cdef object _checked(object start, object columns, object values, object constants)
