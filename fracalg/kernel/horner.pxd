# Types for the compiled form of horner.py. Only ranks and counts are machine words.
import cython

@cython.locals(total=Py_ssize_t)
cdef Py_ssize_t _weight(dict form) except -1

@cython.locals(deepest=Py_ssize_t, depth=Py_ssize_t)
cdef Py_ssize_t _depth(dict form) except -1

cdef dict _normal(dict form, object modulus)

cdef void _add_multiple(dict total, dict form, object factor) except *

@cython.locals(rank=long, other_rank=long, lower=dict)
cdef void _add_product(dict total, dict left, dict right) except *

cdef void _add_under(dict total, object key, object left, object right) except *
